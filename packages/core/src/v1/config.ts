import type { AxiosError, AxiosResponse } from 'axios'
import type { AxiosConfig, Callbacks, ConfigSource, MaxiosConfig } from '../config/types'
import type { Untyped } from '../shared/values'

export interface V1Callbacks<Result = Untyped, Body = Untyped, Payload = Untyped> extends Pick<
  Callbacks<Result>,
  'loading' | 'success' | 'anyway'
> {
  /** A failed request. The next layer up hears of it only if this returns `true`. */
  error: (error: AxiosError<Body, Payload>) => unknown
  /** A body that `indicator` refused. The next layer up hears of it only if this returns `true`. */
  bizError: (body: Body) => unknown
}

export interface V1Config<Payload = Untyped, Body = Untyped, Result = Body>
  extends Partial<V1Callbacks<Result, Body, Payload>>, Pick<MaxiosConfig, 'request' | 'cache'> {
  axiosConfig?: AxiosConfig<Payload>
  /** Whether a response body is a success. */
  indicator?: (body: Body) => unknown
  extractor?: (response: AxiosResponse<Body, Payload>) => unknown
}

type Callback = (...args: Untyped[]) => unknown

export const goOnIfTrue =
  (callback: Callback): Callback =>
  (...args) =>
    callback(...args) === true

export const neverStop =
  (callback: Callback): Callback =>
  (...args) =>
    void callback(...args)

function toOptions(config: V1Config = {}): MaxiosConfig {
  // The result of an async function goes on as it is, for the engine to explain.
  if ('then' in config) return config as MaxiosConfig
  const { indicator, extractor, request, cache, loading, success, anyway, error, bizError } = config
  return {
    expect: indicator && ((response) => indicator(response.data)),
    extractor,
    request,
    cache,
    loading: loading && neverStop(loading),
    success: success && neverStop(success),
    anyway: anyway && neverStop(anyway),
    requestError: error && goOnIfTrue(error),
    error: bizError && goOnIfTrue(bizError),
  }
}

/** One 1.x config as the engine's two. A function is called once for both: the engine asks for axios's first. */
export function translate(source: ConfigSource<V1Config>): [ConfigSource<AxiosConfig>, ConfigSource<MaxiosConfig>] {
  if (typeof source !== 'function') return [source?.axiosConfig, toOptions(source)]
  let config: V1Config | undefined
  const axiosConfig = (): AxiosConfig | undefined => {
    config = undefined
    return (config = source())?.axiosConfig
  }
  return [axiosConfig, () => toOptions(config)]
}
