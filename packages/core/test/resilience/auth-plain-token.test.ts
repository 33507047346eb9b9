import { createAuth } from '@maxios/core/plugins'
import type { AuthOptions } from '@maxios/core/plugins'
import { expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Api } from '../../../../test/support/server'
import { deferred, until } from '../../../../test/support/time'
import { failureOf, moduleOn } from '../plugins/support/client'

async function setUp(reply: Api['reply'], options: AuthOptions = {}) {
  const api = await serve(reply)
  const onSignOut = vi.fn()
  const auth = createAuth({ onSignOut, ...options })
  auth.setTokens({ accessToken: 'one' })
  const sent = () => api.hits.map(({ headers }) => headers.authorization)
  return { api, auth, onSignOut, sent, request: moduleOn(api, [auth]) }
}

test.each<[string, object, AuthOptions]>([
  ['a 401', { status: 401 }, {}],
  ['a 401, whatever `isRefused` says,', { status: 401 }, { isRefused: () => false }],
  ['a code in the body', { body: { code: 401 } }, { isExpired: ({ data }) => data.code === 401 }],
])('with no `refresh`, %s ends the session once, and nothing is sent again', async (_, denial, options) => {
  const { auth, onSignOut, sent, request } = await setUp(() => denial, options)
  const errors = await Promise.all(['/a', '/b', '/c'].map((path) => failureOf(request.get(path))))
  expect(errors).toMatchObject(Array(3).fill({ code: 'ERR_SIGNED_OUT', response: { config: { method: 'get' } } }))
  await Promise.allSettled([request.get('/later')])
  expect(sent()).toEqual(['Bearer one', 'Bearer one', 'Bearer one', undefined])
  expect(auth.getSnapshot()).toBeNull()
  expect(onSignOut).toHaveBeenCalledOnce()
})

test('a token that is due by the clock is used until the server denies it', async () => {
  const { auth, onSignOut, sent, request } = await setUp(() => {})
  auth.setTokens({ accessToken: 'two', expiresIn: 0 })
  await request.get()
  expect(sent()).toEqual(['Bearer two'])
  expect(onSignOut).not.toHaveBeenCalled()
})

test("a late 401 for a former token does not end the next user's session", async () => {
  const hold = deferred()
  const { api, auth, onSignOut, request } = await setUp(() => hold.promise.then(() => ({ status: 401 })))
  const failure = failureOf(request.get())
  await until(() => api.hits.length)
  auth.setTokens({ accessToken: 'two' })
  hold.resolve()
  await failure
  expect(auth.getSnapshot()).toEqual({ accessToken: 'two' })
  expect(onSignOut).not.toHaveBeenCalled()
})

test('a request whose token has been replaced by `capture` is sent with the new one', async () => {
  const { sent, onSignOut, request } = await setUp(
    (_, count) => (count === 1 ? { status: 401, headers: { token: 'two' } } : {}),
    { capture: ({ headers }) => ({ accessToken: headers.token }) },
  )
  await request.get()
  expect(sent()).toEqual(['Bearer one', 'Bearer two'])
  expect(onSignOut).not.toHaveBeenCalled()
})

test('it needs no options', () => {
  expect(createAuth().getSnapshot()).toBeNull()
})
