import { all, prefetch, serialize } from '@maxios/core'
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../../../../test/support/backend'

describe('prefetch', () => {
  it('gives JSON with the results, and nothing of the requests or their envelopes', async () => {
    const backend = await createBackend({ extractor: ({ data }) => data.data })
    backend.reply = () => ({ headers: { 'set-cookie': 'secret' }, body: { data: 'Emma', trace: 'secret' } })
    const state = await prefetch([
      backend.request.get('/a', { headers: { Authorization: 'secret', Cookie: 'secret' }, params: { key: 'secret' } }),
    ])
    expect(JSON.parse(JSON.stringify(state))).toStrictEqual(state)
    expect(serialize(state)).toContain('Emma')
    expect(serialize(state)).not.toMatch(/secret|127\.0\.0\.1/)
  })

  it('holds only the results that it was given, less those that failed', async () => {
    const backend = await createBackend({ cache: true })
    backend.reply = ({ path }) => (path === '/books/3' ? FAULT : undefined)
    await backend.book(1)
    const text = serialize(await prefetch([all([backend.book(2), backend.book(3)])]))
    expect(text.match(/\/books\/\d|broken/g)).toEqual(['/books/2'])
  })

  it('neither reads nor fills the cache', async () => {
    const { book } = await createBackend({ cache: true })
    await book(1)
    expect(serialize(await prefetch([book(1), book(2)]))).toContain('/books/1 #2')
    expect(await book(2)).toBe('/books/2 #2')
  })

  it('shares no request between two visitors', async () => {
    const { book, sent } = await createBackend({ dedupe: 'share' })
    const states = await Promise.all([prefetch([book()]), prefetch([book()])])
    expect(sent).toHaveLength(2)
    expect(states[0]).not.toEqual(states[1])
  })

  it('ends when its requests are aborted', async () => {
    const { client, book, hold, settled } = await createBackend()
    hold()
    const state = prefetch([book()])
    await settled()
    client.abortAll()
    expect(await state).toEqual(await prefetch([]))
  })

  it("leaves nothing in the cache even for a request's own `cache`", async () => {
    const { request } = await createBackend()
    const read = () => request.get('/a', {}, { cache: true })
    await prefetch([read()])
    expect(await read()).toBe('/a #2')
  })
})

describe('serialize', () => {
  it('cannot end a script or open a comment, and reads back the same as JSON and as code', async () => {
    const backend = await createBackend()
    backend.reply = () => ({ body: { '</ScRiPt>': '</script><!--<script>\u2028\u2029 & \\u003c \ud800' } })
    const state = await prefetch([backend.book()])
    const text = serialize(state)
    expect(text).not.toMatch(/[<\u2028\u2029]/)
    expect(JSON.parse(text)).toEqual(state)
    expect(new Function(`return ${text}`)()).toEqual(state)
  })
})
