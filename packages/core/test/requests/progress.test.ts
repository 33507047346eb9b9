import type { Progress, Transport } from '@maxios/core'
import axios from 'axios'
import { expect, it, vi } from 'vitest'
import { deferred, setup } from './support'

const SIZE = 100_000
const sized = () => ({ raw: 'x'.repeat(SIZE), headers: { 'content-length': `${SIZE}` } })

it('reports upload and download to every layer, up to 100 percent', async () => {
  const [global, own]: Progress[][] = [[], []]
  const { request } = await setup(sized, { progress: (event) => void global!.push(event) })
  await request.post('/', Buffer.alloc(2 * SIZE)).progress((event) => void own!.push(event))
  expect(own).toContainEqual({ direction: 'upload', loaded: 2 * SIZE, total: 2 * SIZE, percent: 100 })
  expect(own).toContainEqual({ direction: 'download', loaded: SIZE, total: SIZE, percent: 100 })
  expect(global).toEqual(own)
})

it.each([
  [{ 'content-length': '8' }, { total: 8, percent: 25 }],
  [{}, { total: undefined, percent: undefined }],
])('reports a download under way with the headers %o', async (headers, expected) => {
  const first = deferred<Progress>()
  const { request } = await setup(async ({ response }) => {
    response.writeHead(200, headers).write('ab')
    await first.promise
    response.end('cdefgh')
  })
  expect(await request().progress(first.resolve)).toBe('abcdefgh')
  expect(await first.promise).toEqual({ direction: 'download', loaded: 2, ...expected })
})

it('asks axios for it only when someone listens', async () => {
  const transport = vi.fn<Transport>((config) => axios.request(config))
  const { request } = await setup(undefined, { request: transport })
  await request.post('/', { a: 1 })
  await request.post('/', { a: 1 }).progress(() => {})
  expect(transport.mock.calls.map(([config]) => [!!config.onUploadProgress, !!config.onDownloadProgress])).toEqual([
    [false, false],
    [true, true],
  ])
})

it('keeps axios’s own listeners working', async () => {
  const [onDownloadProgress, progress] = [vi.fn(), vi.fn()]
  const { request } = await setup(sized)
  await request({ onDownloadProgress }, { progress })
  expect(onDownloadProgress).toHaveBeenLastCalledWith(expect.objectContaining({ loaded: SIZE }))
  expect(progress).toHaveBeenLastCalledWith(expect.objectContaining({ loaded: SIZE }))
})
