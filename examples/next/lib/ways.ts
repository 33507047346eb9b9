// The ways in which an app may send a visitor's session from the server. Each is safe with `cache` and `dedupe` on.
import { createClient, toPromise } from '@maxios/core'
import type { MaxiosConfig, Middleware, Module } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import axios from 'axios'
import { cookies } from 'next/headers'
import { SESSION_COOKIE, visitor } from './api'
import type { Envelope, Visitor } from './api'

const config = { baseURL: `${process.env.API_ORIGIN}/api` }
const sharing: MaxiosConfig = { cache: true, dedupe: 'share' }

const readSession = async () => (await cookies()).get(SESSION_COOKIE)?.value

async function authorization() {
  const session = await readSession()
  return session && `Bearer ${session}`
}

const addToken: Middleware = async ({ config }, next) => {
  config.headers.Authorization = await authorization()
  return next()
}

const declared: Middleware = (context, next) => addToken(context, next)
declared.personal = true

const intercepted = axios.create()
intercepted.interceptors.request.use(async (config) => {
  config.headers.Authorization = await authorization()
  return config
})

const moduleWith = (options: MaxiosConfig) => createClient(config, { ...sharing, ...options }).modulize()
const plain = moduleWith({})
const byDeclared = moduleWith({ use: [declared] })
const byUndeclared = moduleWith({ use: [addToken] })
const byInterceptor = moduleWith({ request: intercepted })

const ask = async (request: Module) => (await request.get<Envelope<Visitor | null>>('/visitor')).data

export const WAYS: Record<string, () => Promise<Visitor | null>> = {
  'forward-cookies': () => toPromise(visitor.get()),
  'personal-middleware': () => ask(byDeclared),
  // These two get no cache, and a warning that says why.
  'undeclared-middleware': () => ask(byUndeclared),
  interceptor: () => ask(byInterceptor),
  header: async () => ask(plain.extend({ headers: { Authorization: await authorization() } })),
  async 'create-auth'() {
    const auth = createAuth({ refresh: () => undefined })
    const accessToken = await readSession()
    if (accessToken) auth.setTokens({ accessToken })
    return ask(plain.extend({}, { use: [auth] }))
  },
}
