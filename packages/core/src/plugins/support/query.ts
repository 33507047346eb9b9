// Query strings without `URLSearchParams`, which mini programs do not have.
import { Axios } from 'axios'
import type { AxiosRequestConfig } from 'axios'

/** Undoes percent-encoding, and leaves what is malformed as it is. */
export const decode = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes)
    } catch {
      return escapes
    }
  })

const encode = (text: string): string =>
  encodeURIComponent(text)
    .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%20/g, '+')

/** What `URLSearchParams` writes after `sort()`: keys in order, and the values of a repeated key in their own. */
export const canonicalQuery = (query: string): string =>
  query
    .split('&')
    .filter(Boolean)
    .map((pair) => /([^=]*)=?(.*)/s.exec(pair.replace(/\+/g, ' '))!.slice(1).map(decode))
    .sort(([a = ''], [b = '']) => (a < b ? -1 : +(a > b)))
    .map((pair) => pair.map(encode).join('='))
    .join('&')

/** A config's `data` as a form-encoded body. */
export const formOf = ({ data, formSerializer = {} }: AxiosRequestConfig): string =>
  new Axios({}).getUri({ url: '', params: data, paramsSerializer: formSerializer }).slice(1)
