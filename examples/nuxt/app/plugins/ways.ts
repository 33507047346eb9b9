// The other ways in which a plugin may send a visitor's session. On a server, each holds for its own visit only.
// `/ways/<name>` picks one in place of the set-up of api.ts.
import { globalConfig } from '@maxios/core'
import type { AxiosConfig, MaxiosConfig, Middleware } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { SESSION_COOKIE } from '@maxios/demo-models'
import axios from 'axios'

type Way = (token: string | undefined) => { config?: () => AxiosConfig; options?: MaxiosConfig }

const bearer = (token: string | undefined) => ({ Authorization: token && `Bearer ${token}` })

function signIn(auth: ReturnType<typeof createAuth>, token: string | undefined): ReturnType<Way> {
  if (token) auth.setTokens({ accessToken: token })
  return { options: { use: [auth] } }
}

const authOfModule = createAuth({ refresh: () => undefined })

const WAYS: Record<string, Way> = {
  'config-function': (token) => ({ config: () => ({ headers: bearer(token) }) }),
  'request-headers'() {
    const headers = useRequestHeaders(['cookie'])
    return { config: () => ({ headers }) }
  },
  middleware(token) {
    const addToken: Middleware = ({ config }, next) => (Object.assign(config.headers, bearer(token)), next())
    return { options: { use: [addToken] } }
  },
  interceptor(token) {
    const request = axios.create()
    request.interceptors.request.use((config) => (config.headers.set(bearer(token)), config))
    return { options: { request } }
  },
  'create-auth': (token) => signIn(createAuth({ refresh: () => undefined }), token),
  'create-auth-of-module': (token) => signIn(authOfModule, token),
}

export default defineNuxtPlugin(() => {
  const name = useRequestURL().pathname.split('/ways/')[1] ?? ''
  const baseURL = `${import.meta.server ? useRuntimeConfig().apiOrigin : ''}/api`
  const token = useCookie(SESSION_COOKIE).value ?? undefined
  const sharing: MaxiosConfig = { cache: true, dedupe: 'share' }

  if (name === 'config-object') globalConfig({ baseURL, headers: bearer(token) }, sharing)
  if (!WAYS[name]) return
  const { config, options } = WAYS[name](token)
  globalConfig(() => ({ baseURL, ...config?.() }), { ...sharing, ...options })
})
