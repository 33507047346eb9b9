// Responses and errors in axios's shape, for plugins that answer without it.
import axios, { AxiosError, AxiosHeaders } from 'axios'
import type { AxiosRequestConfig, AxiosResponse, InternalAxiosRequestConfig } from 'axios'
import { isObject } from '../../shared/values'

export interface Reply {
  /** Default 200. */
  status?: number
  headers?: Record<string, string>
  data?: unknown
}

/** Refuses a bare result where a reply is due, which would otherwise pass for a success with no body. */
export function checkReply(source: string, reply: unknown): Reply {
  if (isObject(reply) && ('data' in reply || typeof reply.status === 'number')) return reply
  throw new TypeError(`${source} gave no reply. Return { data }, or { status, headers, data }.`)
}

/** Makes a response of a reply that did not come through axios, and rejects its status as axios would. */
export function respond(config: AxiosRequestConfig, { status = 200, headers, data }: Reply): AxiosResponse {
  const sent = config as InternalAxiosRequestConfig
  const lowerCase = Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), value])
  const response = {
    status,
    statusText: '',
    headers: new AxiosHeaders(Object.fromEntries(lowerCase)),
    data,
    config: sent,
  }
  const { validateStatus = axios.defaults.validateStatus } = config
  if (!validateStatus || validateStatus(status)) return response
  const code = status >= 400 && status < 500 ? AxiosError.ERR_BAD_REQUEST : AxiosError.ERR_BAD_RESPONSE
  throw new AxiosError(`Request failed with status code ${status}`, code, sent, undefined, response)
}

/** The error that axios gives when `timeout` has passed. */
export const timedOut = (config: AxiosRequestConfig, message = `timeout of ${config.timeout}ms exceeded`): AxiosError =>
  new AxiosError(config.timeoutErrorMessage ?? message, AxiosError.ECONNABORTED, config as InternalAxiosRequestConfig)
