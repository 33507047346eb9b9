import { getHeader, setHeader } from '../config/headers'
import type { Middleware, RequestConfig } from '../config/types'
import { page } from '../shared/run'
import { isFunction, isObject, isRecord, tagOf } from '../shared/values'
import { splitURL, urlOf } from './support/http'
import { aFunction, aHeaderName, aText, checkOptions } from './support/options'
import type { Rule } from './support/options'
import { canonicalQuery, formOf } from './support/query'

export interface SignOptions {
  /** The key for HMAC-SHA-256, or a function that gives it. */
  secret?: string | (() => string | PromiseLike<string>)
  /** Your own way to sign the text, in place of `secret`. */
  digest?: (text: string) => string | PromiseLike<string>
  /** Default `'X-Signature'`. */
  signatureHeader?: string
  /** Default `'X-Timestamp'`. It holds ms since 1970. */
  timestampHeader?: string
  /** Default `'X-Nonce'`. */
  nonceHeader?: string
}

const aSecret: Rule = {
  holds: (value) => aText.holds(value) || isFunction(value),
  wanted: 'a string, or a function that gives one',
}

const FORM = 'application/x-www-form-urlencoded'

const hex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')

async function hmac(secret: string, text: string): Promise<string> {
  const encoder = new TextEncoder()
  const algorithm = { name: 'HMAC', hash: 'SHA-256' }
  const key = await crypto.subtle.importKey('raw', encoder.encode(secret), algorithm, false, ['sign'])
  return hex(new Uint8Array(await crypto.subtle.sign(algorithm, key, encoder.encode(text))))
}

function createNonce(): string {
  const bytes = new Uint8Array(16)
  // A nonce has to be new, not secret, so a host with no Web Crypto can still make one.
  return hex(typeof crypto === 'undefined' ? bytes.map(() => Math.random() * 256) : crypto.getRandomValues(bytes))
}

const sortKeys = (_key: string, value: unknown): unknown =>
  isObject(value) && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value

/** The path as it will be on the wire: from the root, with spaces and accents encoded. */
const pathOf = (url: string): string =>
  typeof URL === 'undefined'
    ? splitURL(url).path.replace(/[^!-~]+/g, encodeURIComponent) || '/'
    : new URL(url, page()?.document?.baseURI ?? 'http://relative.invalid').pathname

/** Writes the body out here, so that the bytes that are signed are the bytes that are sent. */
function fixBody(config: RequestConfig): string {
  const { data, headers } = config
  const type = `${getHeader(headers, 'Content-Type') ?? ''}`
  // To axios, `null` is a body only where JSON is asked for.
  if (data === undefined || (data === null && !type.includes('application/json'))) return ''
  const params = tagOf(data) === 'URLSearchParams'
  const opaque = isObject(data) && !params && !Array.isArray(data) && !isRecord(data)
  if (opaque || type.includes('multipart') || config.transformRequest) {
    throw new TypeError('sign: a multipart, binary or transformed body cannot be signed. Set meta: { sign: false }.')
  }
  let text: string
  if (typeof data === 'string') text = data
  else if (params) text = canonicalQuery(`${data}`)
  else if (type.includes(FORM)) text = canonicalQuery(formOf(config))
  else text = JSON.stringify(data, sortKeys)
  if (!type && typeof data !== 'string') setHeader(headers, 'Content-Type', params ? FORM : 'application/json')
  config.transformRequest = []
  return (config.data = text)
}

/**
 * Signs each attempt anew. The text is six lines: the method in upper case, the path, the query sorted by key, the
 * timestamp, the nonce, and the body as sent, whose keys are sorted. Put it after `auth` and `limit` in `use`.
 *
 * ```ts
 * globalConfig({}, { use: [sign({ secret })] })
 * ```
 */
export function sign(options: SignOptions): Middleware {
  checkOptions('sign', options, {
    secret: aSecret,
    digest: aFunction,
    signatureHeader: aHeaderName,
    timestampHeader: aHeaderName,
    nonceHeader: aHeaderName,
  })
  const { secret, signatureHeader = 'X-Signature', timestampHeader = 'X-Timestamp', nonceHeader = 'X-Nonce' } = options
  if (!secret === !options.digest) throw new TypeError('sign: it needs one way to sign. Pass `secret` or `digest`.')
  if (secret && (typeof crypto === 'undefined' || !crypto.subtle)) {
    throw new TypeError('sign: there is no Web Crypto here. Serve the page over HTTPS, or pass `digest`.')
  }
  const digest = options.digest ?? (async (text) => hmac(typeof secret === 'string' ? secret : await secret!(), text))

  return async ({ config, meta }, next) => {
    if (meta.sign === false) return next()
    const url = urlOf(config)
    const query = canonicalQuery(splitURL(url).query)
    const timestamp = `${Date.now()}`
    const nonce = createNonce()
    const text = [config.method.toUpperCase(), pathOf(url), query, timestamp, nonce, fixBody(config)].join('\n')
    setHeader(config.headers, timestampHeader, timestamp)
    setHeader(config.headers, nonceHeader, nonce)
    setHeader(config.headers, signatureHeader, await digest(text))
    return next()
  }
}
