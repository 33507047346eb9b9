import { describe, expect, test } from 'vitest'
import type { Reply } from '../support/server'
import { useChromium } from './support/browser'
import { openTab, serveSite } from './support/site'

const openProfile = useChromium()

describe.each(['blob', 'arraybuffer'] as const)('a download as %s', (responseType) => {
  /** The callback that ran, and the body that it got. */
  async function download(reply: Reply) {
    const tab = await openTab(await openProfile(), await serveSite(() => reply))
    return tab.evaluate(async (responseType) => {
      const request = window.maxios.modulize({}, { expect: (response) => !response.data.code })
      const [callback, body] = await new Promise<[string, unknown]>((resolve) =>
        request
          .get('/report', { responseType })
          .success((file) => resolve(['success', file]))
          .error((body) => resolve(['error', body]))
          .requestError((error) => resolve(['requestError', error.response?.data])),
      )
      const binary = body instanceof (responseType === 'blob' ? Blob : ArrayBuffer)
      return binary ? { callback, file: await new Response(body).text() } : { callback, body }
    }, responseType)
  }

  test('has the JSON body of a rejected status decoded', async () => {
    const body = { code: 403, msg: 'Accès refusé' }
    expect(await download({ status: 403, body })).toEqual({ callback: 'requestError', body })
  })

  test('has a JSON body that fails `expect` decoded', async () => {
    const body = { code: 7, msg: 'The report is not ready.' }
    expect(await download({ body })).toEqual({ callback: 'error', body })
  })

  test('stays a file when it succeeds, even if the file is JSON', async () => {
    expect(await download({ raw: '{"rows":[]}' })).toEqual({ callback: 'success', file: '{"rows":[]}' })
  })

  test('keeps an error page that is not JSON as it came', async () => {
    const reply = { status: 502, headers: { 'content-type': 'text/html' }, raw: '<h1>Bad gateway</h1>' }
    expect(await download(reply)).toEqual({ callback: 'requestError', file: reply.raw })
  })
})
