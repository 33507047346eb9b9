// axios runs `transformResponse` once, on the stream itself. Here it runs on the text that the stream brings.
import type { AxiosResponse, InternalAxiosRequestConfig } from 'axios'
import type { MiddlewareContext } from '../config/types'

export type Transform = (text: string, response: AxiosResponse) => unknown

/** An attempt's config as a transform would see it if the response were not streamed. */
export function configForText({ config, defaults }: MiddlewareContext): InternalAxiosRequestConfig {
  const transformResponse = config.transformResponse ?? defaults.transformResponse
  return { ...defaults, ...config, transformResponse, responseType: undefined } as InternalAxiosRequestConfig
}

export function transformOf(config: InternalAxiosRequestConfig): Transform {
  const transforms = [config.transformResponse ?? []].flat()
  return (text, { headers, status }) =>
    transforms.reduce((data, transform) => transform.call(config, data, headers as never, status), text)
}

/** The transform for one line of JSON Lines. */
export function lineTransformOf(context: MiddlewareContext): Transform {
  const config = configForText(context)
  // With these, axios's own transform throws at a line that is no JSON, and does not hand it to the next as text.
  config.responseType = 'json'
  config.transitional = { ...config.transitional, silentJSONParsing: false }
  const transform = transformOf(config)
  return (line, response) => {
    const value = transform(line, response)
    // A transform that goes by the content type leaves the line as it is.
    return value === line ? JSON.parse(line, config.parseReviver) : value
  }
}
