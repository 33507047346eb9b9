// The app's own code that runs below the middleware, as a request is sent. Any of it could add a visitor's credentials.
import axios from 'axios'
import type { AxiosInstance } from 'axios'
import { isFunction } from '../shared/values'
import type { Resolved } from './resolve'
import type { VisitorDeclaration } from './types'

/** A function, with the words by which a warning calls it. */
export interface Code {
  kind: string
  declaration: VisitorDeclaration & { name?: string }
  /** Its number among the middleware, which a minifier cannot take away. */
  place?: number
}

interface Interceptors {
  handlers?: ({ fulfilled?: unknown; rejected?: unknown } | null)[] | null
}

/** axios starts with one transform. If the app has added its own before this runs, none counts as axios's. */
function findAxiosTransform(): unknown {
  const { transformRequest } = axios.defaults
  return Array.isArray(transformRequest) && transformRequest.length === 1 ? transformRequest[0] : undefined
}

const AXIOS_TRANSFORM = /* @__PURE__ */ findAxiosTransform()

export const INTERCEPTOR = 'the request interceptor'

/** The axios instance whose defaults apply to a request. */
export const axiosOf = ({ options: { request } }: Resolved): AxiosInstance =>
  request && 'getUri' in request ? (request as unknown as AxiosInstance) : axios

export function sendingCodeOf(request: Resolved): Code[] {
  const { options, config } = request
  const instance = axiosOf(request)
  const transport: unknown = options.request ?? instance
  const isSentByAxios = transport === instance || transport === axios.request
  const {
    transformRequest,
    adapter,
    env,
    transport: httpModule,
    beforeRedirect,
  } = isSentByAxios ? { ...instance.defaults, ...config } : config

  const code: Code[] = []
  function add(kind: string, candidates: unknown): void {
    for (const each of [candidates].flat()) {
      if (isFunction(each) && each !== AXIOS_TRANSFORM) code.push({ kind, declaration: each as Code['declaration'] })
    }
  }

  // An instance adds nothing that is not listed below, unless it says so itself.
  if (!isSentByAxios || options.request?.personal || options.request?.identity) add('the transport', transport)
  if (isSentByAxios) {
    const { handlers } = instance.interceptors.request as Interceptors
    for (const handler of handlers ?? []) add(INTERCEPTOR, handler?.fulfilled ?? handler?.rejected)
  }
  add('the `transformRequest` function', transformRequest)
  add('the adapter', adapter)
  add('the `env.fetch` function', env?.fetch)
  add("the `request` function of axios's `transport`", httpModule?.request)
  add('the `beforeRedirect` function', beforeRedirect)
  return code
}
