import { CanceledError } from 'axios'
import type { Meta, Middleware, RequestConfig } from '../config/types'
import { wait } from '../shared/signal'
import { copy, isFunction, isPlain } from '../shared/values'
import { checkReply, respond, splitURL, urlOf } from './support/http'
import type { Reply } from './support/http'
import { aDuration, aFunction, anOrigin, checkOptions } from './support/options'
import type { Rule } from './support/options'
import { decode } from './support/query'

export type MockHandler = (request: {
  config: RequestConfig
  /** The route's `:name` segments, decoded. */
  pathParams: Record<string, string>
}) => Reply | undefined | PromiseLike<Reply | undefined>

export interface MockOptions {
  /** Answers by route, such as `'GET /api/books/:id'`. A handler that gives nothing passes the request on. */
  handlers?: Record<string, MockHandler>
  /** A mock server's URL. Requests that no handler answers go there, with their whole path. */
  server?: string
  /** Which requests to mock. Default: all. */
  when?: (config: RequestConfig, meta: Meta) => unknown
  /** How long a handler's answer takes, in ms. Default 0. */
  delay?: number
}

const routes: Rule = {
  holds: (value) =>
    isPlain(value) &&
    Object.entries(value).every(([route, handler]) => /^[a-z]+ \//i.test(route) && isFunction(handler)),
  wanted: "functions by route, such as { 'GET /books/:id': handler }",
}

/** The path parameters, if the request is for the route. */
function match(route: string, method: string, path: string): Record<string, string> | undefined {
  const [verb = '', pattern = ''] = route.split(' ')
  const wanted = pattern.split('/').filter(Boolean).map(decode)
  const given = path.split('/').filter(Boolean).map(decode)
  if (verb.toLowerCase() !== method || wanted.length !== given.length) return
  if (!wanted.every((segment, i) => segment.startsWith(':') || segment === given[i])) return
  return Object.fromEntries(
    wanted.flatMap((segment, i) => (segment.startsWith(':') ? [[segment.slice(1), given[i]!]] : [])),
  )
}

/**
 * Answers chosen requests from handlers, or sends them to a mock server. Put it before `auth` in `use`, so that the
 * mock server gets no token.
 *
 * ```ts
 * mock({ handlers: { 'GET /api/books/:id': ({ pathParams }) => ({ data: { id: pathParams.id } }) } })
 * ```
 */
export function mock(options: MockOptions): Middleware {
  checkOptions('mock', options, { handlers: routes, server: anOrigin, when: aFunction, delay: aDuration })
  const { handlers, server, when, delay } = options
  if (!handlers && !server) throw new TypeError('mock: there is nothing to answer with. Pass `handlers` or `server`.')

  return async ({ config, meta }, next) => {
    if (meta.mock === false || (when && !when(config, meta))) return next()
    const { path, query } = splitURL(urlOf({ ...config, params: undefined }))
    for (const [route, handler] of Object.entries(handlers ?? {})) {
      const pathParams = match(route, config.method, path)
      const reply = pathParams && (await handler({ config, pathParams }))
      if (!reply) continue
      if (delay) await wait(config.signal, delay)
      if (config.signal?.aborted) throw new CanceledError()
      // A copy, as from a server: the caller must not be able to change the handler's fixtures.
      return respond(config, copy(checkReply(`mock: the handler of '${route}'`, reply)))
    }
    if (server) {
      config.baseURL = undefined
      config.url = `${server.replace(/\/+$/, '')}/${path.replace(/^\/+/, '')}${query && `?${query}`}`
    }
    return next()
  }
}
