// @vitest-environment jsdom
import { createClient } from '@maxios/core'
import { mountDevtools } from '@maxios/devtools'
import { mountDevtools as mountInProduction } from '@maxios/devtools/production'
import { afterEach, expect, it, vi } from 'vitest'

const panelCount = () => document.querySelectorAll('maxios-devtools').length

afterEach(() => void vi.unstubAllEnvs())

it('keeps one panel from the first mount until the last is removed', () => {
  const [first, second, third] = [mountDevtools(), mountDevtools(), mountDevtools(createClient())]
  expect(panelCount()).toBe(1)
  first()
  first()
  third()
  expect(panelCount()).toBe(1)
  second()
  expect(panelCount()).toBe(0)
})

it('does nothing in production, unless it comes from the entry for that', () => {
  vi.stubEnv('NODE_ENV', 'production')
  const remove = mountDevtools()
  expect(panelCount()).toBe(0)
  remove()
  const removeWanted = mountInProduction()
  expect(panelCount()).toBe(1)
  removeWanted()
})

it('does nothing on a server', () => {
  const page = document
  vi.stubGlobal('document', undefined)
  mountDevtools()
  expect(page.querySelector('maxios-devtools')).toBeNull()
})

it('says what is wrong with its arguments', () => {
  expect(() => mountDevtools({ open: true } as never)).toThrow('takes a client from createClient()')
  expect(() => mountDevtools(undefined, { mask: 'iban' as never })).toThrow('must be a list of names')
  expect(panelCount()).toBe(0)
})
