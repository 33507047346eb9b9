// The type names of Maxios 2.x, with its order of type parameters.
import type { AxiosRequestConfig } from 'axios'
import type { Chain } from './chain/chain'
import type { AxiosConfig, Callbacks, MaxiosConfig, RetryRule } from './config/types'
import type { Untyped } from './shared/values'

export type IProcessorsChain<Payload = Untyped, Body = Untyped, Result = Body> = Chain<Result, Body, Payload>
export type IRetryWhen<Outcome = Untyped> = RetryRule<Outcome>
export type TMaxiosConfig<Payload = Untyped, Body = Untyped, Result = Body> = MaxiosConfig<Result, Body, Payload>
export type TAxiosConfig<Payload = Untyped> =
  (AxiosRequestConfig<Payload> & Pick<AxiosConfig, 'baseUrl' | 'pathParams'>) | undefined
export type TLoading = Callbacks['loading']
export type TSuccess<Result = Untyped> = Callbacks<Result>['success']
export type TError<Body = Untyped> = Callbacks<unknown, Body>['error']
export type TRequestError<Payload = Untyped, Body = Untyped> = Callbacks<unknown, Body, Payload>['requestError']
export type TAnyway = (...args: Partial<Parameters<Callbacks['anyway']>>) => unknown
export type TExpect<Payload = Untyped, Body = Untyped> = NonNullable<TMaxiosConfig<Payload, Body>['expect']>
export type TExtractor<Payload = Untyped, Body = Untyped> = NonNullable<TMaxiosConfig<Payload, Body>['extractor']>
