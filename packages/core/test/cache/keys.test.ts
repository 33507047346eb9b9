// @vitest-environment jsdom
import { describe, expect, it } from 'vitest'
import { createBackend } from '../../../../test/support/backend'
import { everyStore } from './stores'

describe.each(everyStore)('cache.key in %s', (_, open) => {
  async function keyed() {
    const { type } = open()
    const backend = await createBackend()
    return {
      ...backend,
      type,
      send: (config: object, key = 'list') => backend.request(config, { cache: { type, key } }),
    }
  }

  it('on a request stands for its params and body', async () => {
    const { send, sent } = await keyed()
    for (const n of [1, 2]) await send({ method: 'post', url: '/a', params: { n }, data: { n } })
    expect(sent).toEqual(['POST /a?n=1'])
  })

  it('on a request leaves method, URL, headers and the key itself to count', async () => {
    const { send, sent } = await keyed()
    await send({ url: '/a' })
    await send({ url: '/a' }, 'other')
    await send({ url: '/b' })
    await send({ url: '/a', method: 'post' })
    await send({ url: '/a', headers: { Authorization: 'Bearer second' } })
    expect(sent).toHaveLength(5)
  })

  it('from a module gives one entry for each read', async () => {
    const { client, type, sent } = await keyed()
    const request = client.modulize({}, { cache: { type, key: 'books' } })
    for (const page of [1, 2, 1, 2]) await request({ params: { page } })
    expect(sent).toEqual(['?page=1', '?page=2'])
  })
})
