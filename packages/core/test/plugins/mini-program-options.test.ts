import { createClient } from '@maxios/core'
import { miniProgram } from '@maxios/core/plugins'
import { expect, test } from 'vitest'
import { serve } from '../../../../test/support/server'
import { createHost } from './support/host'

test("options reach the host, and a request's own timeout wins", async () => {
  const api = await serve()
  const host = createHost()
  const adapter = miniProgram(host, { enableHttp2: true, timeout: 9000 })
  const request = createClient({ baseURL: api.origin, adapter }).modulize()
  expect(await request.get('/a')).toEqual({ url: '/a' })
  await request.get('/b', { timeout: 8000 })
  await request.get('/c', { adapter: miniProgram(host, { enableCache: true }) })
  expect(host.calls).toMatchObject([
    { enableHttp2: true, timeout: 9000 },
    { enableHttp2: true, timeout: 8000 },
    { enableCache: true },
  ])
})

test.each([
  [{ header: {} }, '`header` is set by the adapter'],
  [{ success() {} }, '`success` is set by the adapter'],
  ['fast', '`options` cannot be this string'],
])('refuses %o', (options, message) => {
  expect(() => miniProgram(createHost(), options as never)).toThrow(message)
})
