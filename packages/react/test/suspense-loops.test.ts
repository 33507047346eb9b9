// @vitest-environment jsdom
import { createClient, flow, preload } from '@maxios/core'
import { useSuspenseMaxios } from '@maxios/react'
import { cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { createBackend } from '../../../test/support/backend'
import { serve } from '../../../test/support/server'
import { Boundary } from './boundary'
import { CASES, show } from './suspense-cases'

const h = React.createElement
const patiently = { timeout: 15_000, interval: 10 }

beforeEach(() => {
  const quiet = (event: Event) => event.preventDefault()
  window.addEventListener('error', quiet)
  vi.spyOn(console, 'error').mockImplementation(() => {})
  return () => {
    cleanup()
    window.removeEventListener('error', quiet)
  }
})

describe.each(['at once', 'in a transition'] as const)('a failing read that is shown %s', (how) => {
  it.each(Object.keys(CASES))('is sent twice at most for %s, and again at a retry', async (name) => {
    let status = 500
    const api = await serve(async ({ path }) => {
      await new Promise((resolve) => setTimeout(resolve, path === '/slow' ? 150 : 10))
      return { status, body: 'ok' }
    })
    const view = await show(name, how, createClient({ baseURL: api.origin }).modulize())
    onTestFinished(view.close)
    await vi.waitFor(() => expect(view.text()).toMatch(/^!+$/), patiently)
    for (const path of ['/me', '/slow']) expect(api.hits.filter((hit) => hit.path === path).length).toBeLessThan(3)
    status = 200
    view.retry()
    await vi.waitFor(() => expect(view.text()).toMatch(/^(ok)+$/), patiently)
  })
})

describe('suspended readers', () => {
  async function shown(...readers: (() => React.ReactNode)[]) {
    const errors: any[] = []
    const children = readers.map((Reader) => h('p', null, h(Reader)))
    const { container } = render(h(Boundary, { onError: (error) => errors.push(error) }, ...children))
    await vi.waitFor(() => expect(container.textContent).not.toContain('waiting'), patiently)
    return errors[0]?.message ?? [...container.children].map(({ textContent }) => textContent)
  }

  it('each make their own result of one response, also through inline async schemas', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { title: 'Emma', year: 1815 } })
    const field =
      (name: string, more = () => ({})) =>
      () =>
        `${useSuspenseMaxios(() => backend.request.get('/a', {}, { extractor: ({ data }) => data[name], ...more() })).data}`
    const checked = () => ({ schema: z.any().transform(async (value) => `${value}!`) })
    expect(await shown(field('title'), field('year'), field('title', checked), field('year', checked))).toEqual([
      'Emma',
      '1815',
      'Emma!',
      '1815!',
    ])
    await backend.settled()
    expect(backend.sent).toHaveLength(1)
  })

  it('take a preload, a flow and a promise', async () => {
    const { book, sent, settled } = await createBackend()
    await preload(book, 1)
    const flowing = () => flow((step) => step(book(2)))
    const promising = async () => await book(3)
    const readers = [book, flowing, promising].map((fn: any) => () => useSuspenseMaxios(fn).data as string)
    expect(await shown(...readers)).toEqual(['/books/1 #1', '/books/2 #1', '/books/3 #1'])
    await settled()
    expect(sent).toHaveLength(3)
  })

  it('fail by name, and do not loop, where the next render could not find the request again', async () => {
    const { request, book } = await createBackend()
    let serial = 0
    expect(await shown(() => useSuspenseMaxios(() => request({ params: { at: ++serial } })).data)).toMatch(/same URL/)
    expect(await shown(() => useSuspenseMaxios(() => request({ headers: { 'X-Auth': ++serial } })).data)).toMatch(
      /scope/,
    )
    expect(await shown(() => useSuspenseMaxios(() => flow((step) => step(book()))).data)).toMatch(
      /outside the component/,
    )
  })
})
