import { createClient } from '@maxios/core'
import type { AxiosConfig } from '@maxios/core'
import { batch, describeError, logger, normalize, sign } from '@maxios/core/plugins'
import { AxiosError } from 'axios'
import { expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import { failureOf, moduleOn } from './support/client'

test.each([200, 500])('batch gives each caller its own config in anyway, after a %i', async (status) => {
  const api = await serve(() => ({ status }))
  const byIds = batch({
    combine: (calls) => ({ url: '/many', params: { ids: calls.map((call) => call.params.id) } }),
    split: (_, calls) => calls.map(() => ({ data: null })),
  })
  const request = moduleOn(api, [byIds])
  const configs: unknown[] = []
  const get = (id: number) =>
    request.get('/one', { params: { id } }).anyway((_, { url, params }) => void configs.push({ url, params }))
  await Promise.allSettled([get(1), get(2)])
  expect(api.hits).toHaveLength(1)
  expect(configs).toEqual([1, 2].map((id) => ({ url: '/one', params: { id } })))
})

test.each<[string, AxiosConfig, string]>([
  ['URLSearchParams', { params: new URLSearchParams('a=2&a=&a=1&b=&b=') }, '/?a=2&a=1'],
  ['a list without brackets', { params: { a: ['', 1] }, paramsSerializer: { indexes: null } }, '/?a=1'],
  ['a list whose items have places', { params: { a: ['', 1] } }, '/?a[]=&a[]=1'],
])('normalize drops blanks from a repeated key alone: %s', async (_, config, url) => {
  const api = await serve()
  await moduleOn(api, [normalize({ drop: [''] })])(config)
  expect(decodeURIComponent(api.hits[0]!.url)).toBe(url)
})

test('describeError prefers OAuth’s error_description to its code', async () => {
  const body = { error: 'invalid_grant', error_description: 'The code has expired.' }
  const request = moduleOn(await serve(() => ({ status: 400, body })), [])
  expect(describeError(await failureOf(request.post('/token'))).message).toBe('The code has expired.')
})

test('describeError takes a fault of HTTP/2 for one of the network', () => {
  expect(describeError(new AxiosError('Stream closed', 'ERR_HTTP2_STREAM_ERROR')).kind).toBe('network')
})

test('sign does not lean on a partial URL class', async () => {
  vi.stubGlobal(
    'URL',
    class {
      get pathname() {
        throw new Error('not implemented')
      }
    },
  )
  const request = async ({ headers }: any) => ({ data: headers['X-Signature'] })
  const digest = (text: string) => text.split('\n')[1]!
  const client = createClient({ baseURL: 'https://api.test' }, { request, use: [sign({ digest })] })
  expect(await client.modulize().get('/users/a@b.test/é')).toBe('/users/a@b.test/%C3%A9')
})

test('sign and logger take a model for what its toJSON gives', async () => {
  class Account {
    toJSON = () => ({ password: 'p', name: 'n' })
  }
  const api = await serve()
  const sink = vi.fn()
  await moduleOn(api, [logger({ sink }), sign({ secret: 's' })]).post('/', new Account())
  expect(api.hits[0]!.text).toBe('{"name":"n","password":"p"}')
  expect(sink.mock.calls[0]![0].body).toEqual({ password: '***', name: 'n' })
})
