import { request as send } from 'node:http'

/**
 * A stand-in for `wx.request`, as its documentation describes it: the method is in upper case, the content type is
 * JSON unless given, the body is parsed unless `dataType` says otherwise, any status is a `success`, and the returned
 * task can abort. Like an old host, it ignores `timeout`.
 */
export function createHost() {
  const calls: any[] = []
  function request(options: any) {
    calls.push(options)
    const { url, data, header, method = 'GET', dataType = 'json', responseType = 'text', success, fail } = options
    if (!/^[A-Z]+$/.test(method) || !/^(text|arraybuffer)$/.test(responseType)) throw new Error('invalid options')
    let aborted = false
    const outgoing = send(
      url,
      { method, headers: { 'content-type': 'application/json', ...header } },
      async (reply) => {
        const bytes = Buffer.concat(await reply.toArray())
        const text = `${bytes}`
        success({
          statusCode: reply.statusCode,
          // With the server's own spelling of the names.
          header: Object.fromEntries(reply.rawHeaders.flatMap((name, i, raw) => (i % 2 ? [] : [[name, raw[i + 1]]]))),
          data:
            responseType === 'arraybuffer' ? new Uint8Array(bytes).buffer : dataType === 'json' ? parse(text) : text,
        })
      },
    )
    outgoing.on('error', (error) => fail({ errMsg: `request:fail ${aborted ? 'abort' : error.message}` }))
    const binary = data?.byteLength !== undefined
    outgoing.end(binary ? Buffer.from(data) : typeof data === 'object' ? JSON.stringify(data) : data)
    return {
      abort() {
        aborted = true
        outgoing.destroy()
      },
    }
  }
  return { request, calls }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}
