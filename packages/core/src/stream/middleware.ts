// The lowest middleware of a streamed request. What it hands up is a live stream, or else a reply like any other.
import type { AxiosError, AxiosRequestConfig, AxiosResponse, InternalAxiosRequestConfig } from 'axios'
import { getHeader, setHeader } from '../config/headers'
import type { Middleware, MiddlewareContext } from '../config/types'
import { findBrokenJson } from '../pipeline/json'
import { timedOut } from '../plugins/support/reply'
import { after } from '../shared/run'
import { createController, onAbort } from '../shared/signal'
import { isStream } from '../shared/values'
import { Body } from './body'
import { tooLarge } from './errors'
import { formatOf } from './formats'

const ACCEPT = 'text/event-stream, application/x-ndjson, application/jsonl, application/json;q=0.9, */*;q=0.8'

/** How long the body of a failure may take, in ms. One that never ends must not hold up a retry or a token refresh. */
const FAILURE_PATIENCE = 1000

/** XHR cannot stream. axios takes the first of a list that the platform has, so Node keeps its `http`. */
function withoutXhr(adapter: AxiosRequestConfig['adapter']): AxiosRequestConfig['adapter'] {
  const choices = [adapter ?? []].flat()
  return choices.includes('xhr') ? [...choices.filter((choice) => choice !== 'xhr'), 'fetch'] : adapter
}

async function readText(body: Body, response: AxiosResponse, maxItemSize: number): Promise<string> {
  let text = ''
  for (let more = await body.read(); more !== undefined; more = await body.read()) {
    text += more
    if (text.length <= maxItemSize) continue
    body.cancel()
    throw tooLarge(response, maxItemSize)
  }
  return text
}

/** The status says what went wrong, so a body that cannot be read is left out. */
async function readFailure(response: AxiosResponse, maxItemSize: number): Promise<string> {
  const body = new Body(response)
  const timer = after(FAILURE_PATIENCE, () => body.cancel())
  const text = await readText(body, response, maxItemSize).catch(() => '')
  clearTimeout(timer)
  return text
}

async function exchange(
  { config, defaults }: MiddlewareContext,
  next: () => Promise<AxiosResponse>,
  maxItemSize: number,
): Promise<AxiosResponse> {
  const transforms = [config.transformResponse ?? defaults.transformResponse ?? []].flat()
  const asForText = { ...defaults, ...config, responseType: undefined } as InternalAxiosRequestConfig
  let raw: AxiosResponse | undefined

  function transform(text: string, { headers, status }: AxiosResponse): unknown {
    return transforms.reduce((data, each) => each.call(asForText, data, headers as never, status), text)
  }

  // The transforms expect a whole body, so they wait until there is one.
  config.transformResponse = function (data, headers, status) {
    raw = { data, headers, status, config: this } as AxiosResponse
    // That is how fetch says that there is no body. Later it could not be told from a JSON `null`.
    if (data === null) return ''
    return isStream(data) ? data : transform(data, raw)
  }

  const given = await next().catch(async (error: AxiosError | undefined) => {
    const response = error?.response
    if (response && isStream(response.data))
      response.data = transform(await readFailure(response, maxItemSize), response)
    throw error
  })
  // An interceptor may have put the body in the place of the response.
  const isUnwrapped = isStream(given)
  const response = isUnwrapped ? ({ ...raw, data: given } as AxiosResponse) : given
  if (!isStream(response?.data) || formatOf(response) !== 'json') return response

  const text = await readText(new Body(response), response, maxItemSize)
  const broken = findBrokenJson({ ...response, data: text, config: asForText })
  if (broken) throw broken
  response.data = transform(text, response)
  return response
}

export const createMiddleware =
  (maxItemSize: number): Middleware =>
  async (context, next) => {
    const { config, defaults } = context
    config.adapter = withoutXhr(config.adapter ?? defaults.adapter)
    if (!getHeader(config.headers, 'Accept')) setHeader(config.headers, 'Accept', ACCEPT)

    // Left to axios, `timeout` would cut a stream that is long (fetch) or quiet (http). Ours ends when the chain does.
    const { timeout = defaults.timeout } = config
    const controller = createController()
    let isLate = false
    const giveUp = (): void => {
      isLate = true
      controller.abort()
    }
    const timer = timeout ? after(timeout, giveUp) : undefined
    onAbort(config.signal, () => controller.abort())
    config.signal = controller.signal
    config.timeout = 0
    try {
      return await exchange(context, next, maxItemSize)
    } catch (error) {
      const hasStatus = !!(error as AxiosError | undefined)?.response
      throw isLate && !hasStatus ? timedOut({ ...config, timeout }) : error
    } finally {
      clearTimeout(timer)
    }
  }
