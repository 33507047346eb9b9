import type { AxiosError, AxiosResponse } from 'axios'
import { isBusinessError } from '../../shared/errors'
import { isFunction, isObject } from '../../shared/values'
import { aDuration, aFunction, aHeaderName, anOrigin, aText, checkOptions, listOf } from '../support/options'
import type { Rule } from '../support/options'
import type { Tokens } from './session'
import type { TokenStorage } from './storage'

type MaybeTokens = Tokens | null | undefined | void

export interface AuthOptions {
  /**
   * Trades the tokens for new ones. Requests that it starts synchronously go without a token. Without it, the first
   * response that says that the token has expired ends the session.
   */
  refresh?(tokens: Tokens): MaybeTokens | PromiseLike<MaybeTokens>
  /** The session ended by itself: its token expired and could not be refreshed, or another tab signed out. */
  onSignOut?: () => void
  /** Default `'memory'`. Tabs that share `'local'` refresh once between them and sign out together. */
  storage?: TokenStorage
  /** Default `'maxios:auth'`. Two sessions in one storage each need their own. */
  storageKey?: string
  /** Default: status 401. It sees 2xx responses too, for codes in the body. */
  isExpired?: (response: AxiosResponse) => unknown
  /** Whether a failed refresh ends the session. Default: 400, 401, 403, a `BusinessError`, or no tokens. */
  isRefused?: (error: unknown) => unknown
  /** Picks tokens out of any response. While signed in, they count as the same user's. */
  capture?: (response: AxiosResponse) => MaybeTokens | false | ''
  /** Default `'Authorization'`. */
  header?: string
  /** Default: `Bearer` and the token. */
  format?: (accessToken: string) => string
  /** Where the token may go, besides the origin of `baseURL`. */
  origins?: readonly string[]
  /** How long a refresh may take, in ms. Default 10,000. */
  timeout?: number
}

/** The options, with their defaults filled in. */
export type Settings = AuthOptions & Required<Omit<AuthOptions, 'refresh' | 'onSignOut' | 'capture'>>

const aStorage: Rule = {
  holds: (value) =>
    isObject(value)
      ? [value.getItem, value.setItem, value.removeItem].every(isFunction)
      : value === 'memory' || value === 'session' || value === 'local',
  wanted: "'memory', 'session', 'local' or an object with getItem, setItem and removeItem",
}

/** A web page in place of the API's reply comes from something in between, such as the login of a hotel's Wi-Fi. */
export const isWebPage = (body: unknown): boolean => typeof body === 'string' && /^\s*<(!doctype html|html)/i.test(body)

function refusedByDefault(error: unknown): boolean {
  if (isBusinessError(error)) return !isWebPage(error.data)
  const { code, response } = (error ?? {}) as Partial<AxiosError>
  return code === 'ERR_NO_TOKENS' || [400, 401, 403].includes(response?.status ?? 0)
}

export function readAuthOptions(options: AuthOptions): Settings {
  const rules = {
    refresh: aFunction,
    onSignOut: aFunction,
    storage: aStorage,
    storageKey: aText,
    isExpired: aFunction,
    isRefused: aFunction,
    capture: aFunction,
    header: aHeaderName,
    format: aFunction,
    origins: listOf(anOrigin),
    timeout: aDuration,
  }
  checkOptions('createAuth', options, rules)
  return {
    ...options,
    storage: options.storage ?? 'memory',
    storageKey: options.storageKey ?? 'maxios:auth',
    isExpired: options.isExpired ?? ((response) => response.status === 401),
    isRefused: options.isRefused ?? refusedByDefault,
    header: options.header ?? 'Authorization',
    format: options.format ?? ((token) => `Bearer ${token}`),
    origins: options.origins ?? [],
    timeout: options.timeout ?? 10_000,
  }
}
