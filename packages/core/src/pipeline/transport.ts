import axios, { AxiosError, CanceledError } from 'axios'
import type { AxiosProgressEvent, AxiosResponse } from 'axios'
import { userOf } from '../cache/identity'
import type { MaxiosConfig, RequestConfig } from '../config/types'
import { isStream } from '../shared/values'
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
  const decoded = expect && /json/.test(`${response?.headers?.['content-type']}`) && (await decodeJson(response))
  return decoded && !expect(decoded) ? decoded : response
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
  let reply = Promise.resolve<AxiosResponse>(
    options.request ? options.request(config, options.meta ?? {}) : axios.request(config),
  )
  if (config.responseType === 'blob' || config.responseType === 'arraybuffer')
    reply = decodeFailure(reply, options.expect)
  if (isStream(config.data)) call.streamed = reply
  return reply
}
