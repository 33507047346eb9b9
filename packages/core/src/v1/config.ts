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

/** A callback of any kind. */
export type Callback = (...args: never[]) => unknown

/** The engine goes on unless a callback gives `false`. For errors, 1.x went on only if it gave `true`. */
export function goOnIfTrue<Args extends unknown[]>(callback: (...args: Args) => unknown): (...args: Args) => boolean {
  return (...args) => callback(...args) === true
}

/** For the other kinds, 1.x took no notice of what a callback gave. */
export function neverStop<Args extends unknown[]>(callback: (...args: Args) => unknown): (...args: Args) => void {
  return (...args) => {
    callback(...args)
  }
}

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
    // If `source` throws, the options of an earlier call must not stand in.
    config = undefined
    config = source()
    return config?.axiosConfig
  }
  return [axiosConfig, () => toOptions(config)]
}
