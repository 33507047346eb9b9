import { setHeader } from '../../config/headers'
import type { Middleware } from '../../config/types'
import { isFunction } from '../../shared/values'
import { impersonal } from '../support/impersonal'
import { aFunction, aHeaderName, aText, checkOptions } from '../support/options'
import type { Rule } from '../support/options'
import { canonicalQuery } from '../support/query'
import { pathOf, splitURL, urlOf } from '../support/url'
import { writeBody } from './body'
import { canSignWithSecret, createNonce, hmac } from './crypto'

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

/** The way from a text to its signature. */
function signerOf({ secret, digest }: SignOptions): NonNullable<SignOptions['digest']> {
  if (digest && !secret) return digest
  if (digest || !secret) throw new TypeError('sign: it needs one way to sign. Pass `secret` or `digest`.')
  if (!canSignWithSecret()) {
    throw new TypeError('sign: there is no Web Crypto here. Serve the page over HTTPS, or pass `digest`.')
  }
  return async (text) => hmac(typeof secret === 'string' ? secret : await secret(), text)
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
  const { signatureHeader = 'X-Signature', timestampHeader = 'X-Timestamp', nonceHeader = 'X-Nonce' } = options
  const signatureOf = signerOf(options)

  const signing: Middleware = async ({ config, meta, defaults }, next) => {
    if (meta.sign === false) return next()
    const url = urlOf(config, defaults)
    const body = writeBody(config, defaults)
    const query = canonicalQuery(splitURL(url).query)
    const timestamp = `${Date.now()}`
    const nonce = createNonce()
    const text = [config.method.toUpperCase(), pathOf(url), query, timestamp, nonce, body].join('\n')
    setHeader(config.headers, timestampHeader, timestamp)
    setHeader(config.headers, nonceHeader, nonce)
    setHeader(config.headers, signatureHeader, await signatureOf(text))
    return next()
  }
  // A function may pick the secret of the visitor's tenant, and only the app can say that it does not.
  return typeof options.secret === 'string' ? impersonal(signing) : signing
}
