import { createClient } from '@maxios/core'
import type { AxiosConfig } from '@maxios/core'
import { batch } from '@maxios/core/plugins'
import type { BatchOptions } from '@maxios/core/plugins'
import { describe, expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'

const byIds: BatchOptions['combine'] = (calls) => ({ params: { ids: calls.map((call) => call.params?.id).join('-') } })

async function setUp(combine = byIds, config: AxiosConfig = {}) {
  const api = await serve()
  const use = [batch({ combine, split: (_, calls) => calls.map(() => ({ data: 'batched' })) })]
  const users = createClient({ baseURL: api.origin, ...config }).modulize({ baseURL: '/users' }, { use })
  const sent = () => api.hits.map(({ method, url, text }) => `${method} ${url} ${text}`.trim()).sort()
  return { users, sent }
}

describe('methods', () => {
  test('calls join only those of their own method, and writes keep it', async () => {
    const { users, sent } = await setUp()
    const methods = ['get', 'delete', 'post', 'GET', 'DELETE']
    await Promise.all(methods.map((method, id) => users({ method, params: { id } })))
    expect(sent()).toEqual(['DELETE /users?ids=1-4', 'GET /users?ids=0-3', 'POST /users?ids=2'])
  })

  test('a POST that reads may leave as a GET, and does not take one that writes along', async () => {
    const { users, sent } = await setUp()
    const post = (id: number, kind?: 'read') => users({ method: 'post', params: { id } }, { kind })
    await Promise.all([post(1, 'read'), post(2), post(3, 'read')])
    expect(sent()).toEqual(['GET /users?ids=1-3', 'POST /users?ids=2'])
  })

  test('writes may leave as another write', async () => {
    const { users, sent } = await setUp((calls) => ({ method: 'POST', data: calls.map(({ url }) => url) }))
    await Promise.all([users.delete('/1'), users.delete('/2')])
    expect(sent()).toEqual(['POST /users ["/1","/2"]'])
  })

  test.each<[string, AxiosConfig, AxiosConfig, string]>([
    ['returns a read', { method: 'GET' }, { method: 'delete', params: { id: 1 } }, 'DELETE /users?id=1'],
    ['leaves out their path', {}, { method: 'post', url: '/7/ban' }, 'POST /users/7/ban'],
    ['leaves out their body', {}, { method: 'put', data: { n: 1 } }, 'PUT /users {"n":1}'],
  ])('writes are sent as they are if `combine` %s', async (_, combined, call, line) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { users, sent } = await setUp(() => combined)
    expect(await Promise.all([users(call), users(call)])).not.toContain('batched')
    expect(sent()).toEqual([line, line])
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('Return the `method`'))
  })
})

describe.each(['server', 'browser'])('inherited params, in a %s', (place) => {
  async function setUpIn(...args: Parameters<typeof setUp>) {
    if (place === 'browser') vi.stubGlobal('window', {})
    return setUp(...args)
  }

  test("stay, under those of `combine`, and a call's own do not", async () => {
    const { users, sent } = await setUpIn(byIds, { params: { tenant: 'north', ids: 'all' } })
    const english = users.extend(() => ({ params: new URLSearchParams('lang=en&lang=de') }))
    await Promise.all([1, 2].map((id) => english({ params: { id } })))
    expect(sent()).toEqual(['GET /users?tenant=north&ids=1-2&lang=en&lang=de'])
  })

  test('join a `URLSearchParams` from `combine`', async () => {
    const { users, sent } = await setUpIn(() => ({ params: new URLSearchParams('id=1&id=2') }), { params: { v: 2 } })
    await users()
    expect(sent()).toEqual(['GET /users?v=2&id=1&id=2'])
  })

  test('keep calls apart when they differ, are overridden or are removed', async () => {
    const { users, sent } = await setUpIn(byIds, { params: { tenant: 'north' } })
    await Promise.all([
      users({ params: { id: 1 } }),
      users.extend({ params: { tenant: 'south' } })({ params: { id: 2 } }),
      users({ params: { id: 3, tenant: 'south' } }),
      users({ params: { id: 4, tenant: undefined } }),
      users({ params: { id: 5 } }),
    ])
    expect(sent()).toEqual(['GET /users?ids=4', 'GET /users?tenant=north&ids=1-5', 'GET /users?tenant=south&ids=2-3'])
  })
})
