import { AxiosError, CanceledError } from 'axios'
import type { AxiosAdapter } from 'axios'
import { after } from '../shared/run'
import { onAbort } from '../shared/signal'
import { isFunction, isObject } from '../shared/values'
import type { Untyped } from '../shared/values'
import { base64 } from './support/base64'
import { respond, timedOut, urlOf } from './support/http'
import { checkOption } from './support/options'

/** `wx`, `tt`, `qq`, `uni` or `Taro`. Each types its options in its own way, so they are left open here. */
export interface MiniProgramHost {
  request(options: Untyped): Untyped
}

interface HostReply {
  statusCode: number
  header?: Record<string, string>
  data: unknown
}

/**
 * An axios adapter for hosts with a `wx.request`: WeChat, Douyin, QQ, uni-app and Taro.
 *
 * ```ts
 * globalConfig({ baseURL: 'https://api.example', adapter: miniProgram(wx) })
 * ```
 */
export function miniProgram(host: MiniProgramHost): AxiosAdapter {
  checkOption('miniProgram', 'host', host, {
    holds: (value) =>
      (isObject(value) || isFunction(value)) && isFunction((value as unknown as MiniProgramHost).request),
    wanted: 'the object that has `request`: wx, tt, qq, uni or Taro',
  })

  return async (config) => {
    const { timeout, signal, responseType, headers, auth } = config
    const body: unknown = config.data ?? undefined
    // With no body, axios's default type would only mislead.
    if (body === undefined) headers.delete('Content-Type')
    if (auth) headers.set('Authorization', `Basic ${base64(`${auth.username}:${auth.password}`)}`, true)
    const cleanUps: (() => void)[] = []

    const reply = await new Promise<HostReply>((resolve, reject) => {
      const task = host.request({
        url: urlOf(config),
        method: config.method?.toUpperCase(),
        header: headers.toJSON(true),
        data: body,
        ...(timeout ? { timeout } : {}),
        // Anything but 'json' leaves the parsing to axios, and so to the user's `transformResponse`.
        dataType: 'text',
        responseType: responseType === 'arraybuffer' ? 'arraybuffer' : 'text',
        success: resolve,
        fail({ errMsg = 'Network Error' }: { errMsg?: string }) {
          const late = /time.?out|timed out/i.test(errMsg)
          reject(late ? timedOut(config, errMsg) : new AxiosError(errMsg, AxiosError.ERR_NETWORK, config))
        },
      })
      // Taro's task is also a promise, which rejects beside `fail`.
      task?.catch?.(() => {})
      const stop = (error: Error): void => {
        reject(error)
        task?.abort?.()
      }
      cleanUps.push(onAbort(signal, () => stop(new CanceledError())))
      if (timeout) {
        // Older hosts ignore their `timeout` option.
        const timer = after(timeout, () => stop(timedOut(config)))
        cleanUps.push(() => clearTimeout(timer))
      }
    }).finally(() => cleanUps.forEach((cleanUp) => cleanUp()))

    const data = typeof reply.data === 'string' ? reply.data.replace(/^\uFEFF/, '') : reply.data
    return respond(config, { status: reply.statusCode, headers: reply.header ?? {}, data })
  }
}
