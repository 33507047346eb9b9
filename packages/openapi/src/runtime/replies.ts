// Asks for an operation's reply in the media type that the document gives, and reads the result from it.
import type { AxiosConfig, MaxiosConfig } from '@maxios/core'

export interface Reply {
  axiosConfig?: AxiosConfig
  maxiosConfig?: MaxiosConfig
}

export interface RawOptions {
  /** In an API with an envelope, a JSON reply in place of a file or text reports a failure. */
  failsAsJson?: boolean
}

const isJson = (contentType: unknown): boolean => /[/+]json\b/.test(String(contentType))

function judging({ failsAsJson }: RawOptions): MaxiosConfig {
  return failsAsJson ? { expect: ({ headers }) => !isJson(headers['content-type']) } : {}
}

function parseIfJson(body: string, contentType: unknown): unknown {
  try {
    return isJson(contentType) ? JSON.parse(body) : body
  } catch {
    return body
  }
}

/** The whole body, whatever a layer above would extract. A reply with no body gives `undefined`. */
export function whole(): Reply {
  return { maxiosConfig: { extractor: ({ data }) => (data === '' ? undefined : data) } }
}

/** One field of an envelope such as `{ code, data }`. */
export function field(name: string): Reply {
  return { maxiosConfig: { extractor: ({ data }) => data?.[name] } }
}

/** Text stays text even where it looks like JSON. The body of a failure is still read as JSON. */
export function text(options: RawOptions = {}): Reply {
  return {
    axiosConfig: {
      responseType: 'text',
      transformResponse: (body, headers, status = 200) =>
        status >= 300 || options.failsAsJson ? parseIfJson(body, headers['content-type']) : body,
    },
    maxiosConfig: { ...judging(options), extractor: ({ data }) => data },
  }
}

/** In Node, axios answers `responseType: 'blob'` with text, so the blob is made here. */
export function blob(options: RawOptions = {}): Reply {
  return {
    axiosConfig: { responseType: 'arraybuffer' },
    maxiosConfig: {
      ...judging(options),
      extractor: ({ data, headers, config }) => {
        if (config?.responseType === 'stream' || data instanceof Blob) return data
        return new Blob([data], { type: String(headers['content-type'] ?? '') })
      },
    },
  }
}
