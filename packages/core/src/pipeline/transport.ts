import axios, { AxiosError, CanceledError } from 'axios'
import type { AxiosProgressEvent, AxiosResponse } from 'axios'
import { axiosOf, userOf } from '../cache/identity'
import { getHeader } from '../config/headers'
import type { MaxiosConfig, RequestConfig } from '../config/types'
import { untilAbort } from '../shared/signal'
import { isForm, isStream } from '../shared/values'
import { decodeJson, protectContent } from './body'
import type { Call, Send } from './call'

function askForProgress(config: RequestConfig, report: NonNullable<Call['onProgress']>): void {
  for (const key of ['onUploadProgress', 'onDownloadProgress'] as const) {
    const direction = key === 'onUploadProgress' ? 'upload' : 'download'
    const own = config[key]
    // An upload listener forces a CORS preflight, which a request with no body can do without.
    if (direction === 'upload' && config.data === undefined) continue
    config[key] = (event: AxiosProgressEvent) => {
      const { loaded, total } = event
      own?.(event)
      report({
        direction,
        loaded,
        total,
        percent: total ? Math.min(Math.floor((loaded / total) * 100), 100) : undefined,
      })
    }
  }
}

/** A download that fails comes as JSON where a file was asked for. A JSON file that meets `expect` stays a file. */
async function decodeFailure(reply: Promise<AxiosResponse>, expect: MaxiosConfig['expect']): Promise<AxiosResponse> {
  const response = await reply.catch(async (error: AxiosError) => {
    if (error?.response) error.response = (await decodeJson(error.response)) ?? error.response
    throw error
  })
  const decoded =
    expect && /json/.test(`${getHeader(response?.headers, 'Content-Type')}`) && (await decodeJson(response))
  return decoded && !expect(decoded) ? decoded : response
}

/** To any transport but axios, a removed header would be the text "undefined". One that wraps axios needs it all the same. */
function dropRemovedHeaders(config: RequestConfig): void {
  const { headers } = config
  for (const name in headers) {
    if (headers[name] === undefined && !getHeader(axios.defaults.headers.common, name)) delete headers[name]
  }
  // Under a default type of JSON, a wrapped axios would turn a form into JSON and lose its files.
  if (isForm(config.data) && !getHeader(headers, 'Content-Type')) {
    config.transformRequest ??= (form, sent) => (sent.delete('Content-Type', /json/), form)
  }
}

export const transport: Send = (call) => {
  const { config, request, user, onProgress } = call
  const { options } = request
  if (config.signal?.aborted) throw new CanceledError()
  if (user && user !== userOf(request)) {
    throw new AxiosError('The user changed before the request was sent', 'ERR_USER_CHANGED')
  }
  if (call.streamed) return call.streamed

  protectContent(config)
  if (onProgress) askForProgress(config, onProgress)
  const instance = axiosOf(request)
  const { responseType = instance.defaults.responseType } = config
  if (options.request && options.request !== instance) dropRemovedHeaders(config)
  const sending = options.request ? options.request(config, options.meta ?? {}) : axios.request(config)
  let reply = untilAbort<AxiosResponse>(config.signal, sending)
  if (responseType === 'blob' || responseType === 'arraybuffer') reply = decodeFailure(reply, options.expect)
  if (isStream(config.data)) call.streamed = reply
  return reply
}
