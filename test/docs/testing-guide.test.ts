// @vitest-environment jsdom
// Runs the tests that docs/testing.md shows, as they stand there.
import { configure } from '@testing-library/react'
import axios from 'axios'
import { expect, test, vi } from 'vitest'
import { namedExamples, save } from './pages'

// As in a reader's project, where nothing has chosen an adapter.
axios.defaults.adapter = 'xhr'
// A busy machine needs more than the usual second.
configure({ asyncUtilTimeout: 10_000 })
vi.setConfig({ testTimeout: 30_000 })

const examples = namedExamples('docs/getting-started.md', 'docs/testing.md')
const tests = Object.keys(examples).filter((name) => name.includes('.test.'))
const load = save(examples)
for (const name of tests) await load(name)

test('the guide has a test for each framework', () => {
  expect(tests).toEqual(['shelf.test.tsx', 'use-book.test.ts'])
})
