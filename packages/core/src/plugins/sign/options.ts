import { isFunction } from '../../shared/values'
import type { Untyped } from '../../shared/values'
import { aFunction, aHeaderName, aText, checkOptions } from '../support/options'
import type { Rule } from '../support/options'

/** A request as it will be sent, with its timestamp and nonce in place, and without its signature. */
export interface SignedRequest {
  /** In upper case. */
  method: string
  /** From the root, and encoded. */
  path: string
  /** The query string as it is sent, without the `?`. */
  query: string
  /** The query's values, decoded. A repeated name has a list. */
  params: Record<string, string | string[]>
  /** By their names in lower case. */
  headers: Record<string, string>
  /** The body's text, which is empty if there is none. */
  body: string
  /** The fields of a body that is a JSON object or a form. */
  fields: Record<string, Untyped>
  timestamp: string
  nonce: string
}

export interface SignOptions {
  /** The key for HMAC-SHA-256, or a function that gives it. */
  secret?: string | (() => string | PromiseLike<string>)
  /** Your own way to sign the text, in place of `secret`. */
  digest?: (text: string) => string | PromiseLike<string>
  /** Builds the text to sign, in place of the default six lines. */
  text?: (request: SignedRequest) => string | PromiseLike<string>
  /** Turns ms since 1970 into the timestamp that is sent. Default: those ms. */
  formatTimestamp?: (ms: number) => string | number
  /** Default `'X-Signature'`. */
  signatureHeader?: string
  /** Sends the signature in this query param, and not in a header. */
  signatureParam?: string
  /** Sends the signature in this field of the body. A request with no body, such as a GET, uses `signatureParam`. */
  signatureField?: string
  /** Default `'X-Timestamp'`. `false` sends no timestamp. */
  timestampHeader?: string | false
  /** As `signatureParam`, for the timestamp. */
  timestampParam?: string
  /** As `signatureField`, for the timestamp. */
  timestampField?: string
  /** Default `'X-Nonce'`. `false` sends no nonce. */
  nonceHeader?: string | false
  /** As `signatureParam`, for the nonce. */
  nonceParam?: string
  /** As `signatureField`, for the nonce. */
  nonceField?: string
}

/** The three values that `sign` adds to a request. */
export type Part = 'signature' | 'timestamp' | 'nonce'

const PARTS: Part[] = ['signature', 'timestamp', 'nonce']

const aSecret: Rule = {
  holds: (value) => aText.holds(value) || isFunction(value),
  wanted: 'a string, or a function that gives one',
}

const aHeaderNameOrFalse: Rule = {
  holds: (value) => value === false || aHeaderName.holds(value),
  wanted: 'a header name. For none, pass false',
}

export function checkSignOptions(options: SignOptions): void {
  checkOptions('sign', options, {
    secret: aSecret,
    digest: aFunction,
    text: aFunction,
    formatTimestamp: aFunction,
    signatureHeader: aHeaderName,
    signatureParam: aText,
    signatureField: aText,
    timestampHeader: aHeaderNameOrFalse,
    timestampParam: aText,
    timestampField: aText,
    nonceHeader: aHeaderNameOrFalse,
    nonceParam: aText,
    nonceField: aText,
  })
  for (const part of PARTS) {
    const header = options[`${part}Header`]
    const isElsewhere = options[`${part}Param`] ?? options[`${part}Field`]
    if (header && isElsewhere) {
      throw new TypeError(`sign: the ${part} goes in a header, or in a param or field. Leave out \`${part}Header\`.`)
    }
    if (header === false && !isElsewhere && !options.text) {
      throw new TypeError(`sign: the default text holds the ${part}, so the server needs it. Pass your own \`text\`.`)
    }
  }
}
