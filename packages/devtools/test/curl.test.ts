import { execFile, spawnSync } from 'node:child_process'
import { promisify } from 'node:util'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { toCurl } from '../src/curl'
import { setup } from './support'

const has = (program: string) => !spawnSync(program, ['--version']).error
const BASE = 'http://127.0.0.1/shop/'
const GET = { method: 'GET', url: 'books', headers: [], body: undefined }

it('resolves a relative URL, and asks for a HEAD as curl wants it', () => {
  expect(toCurl(GET, BASE)).toBe("curl --globoff --url 'http://127.0.0.1/shop/books'")
  expect(toCurl({ ...GET, method: 'HEAD' }, BASE)).toMatch(/ --head$/)
})

it('lets no name or value make curl read a file', () => {
  const parts = [
    { name: 'a=@notes.txt;', text: '@notes.txt' },
    { name: 'cover', fileName: '../a;type=b,c.png' },
  ]
  const command = toCurl(
    { ...GET, method: 'POST', headers: [['@notes.txt', 'x']], body: { kind: 'form', parts } },
    BASE,
  )
  expect(command.split(' \\\n  ').slice(2)).toEqual([
    "--form-string 'a%3D@notes.txt;=@notes.txt'",
    "--form 'cover=@./_._a_type_b_c.png'",
  ])
})

describe.skipIf(!has('bash'))('in a shell', () => {
  it('any text stays one argument, with no control character to paste', () => {
    const unit = fc.constantFrom(...'\'"\\$`!(){};&|#*~ \n\r\t\x1b\x03\x85aé7😀')
    const texts = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 200 })
    const commands = texts.map((text) => toCurl({ ...GET, body: { kind: 'text', text } }, BASE))
    expect(commands.join('').replaceAll(' \\\n', '')).not.toMatch(/\p{Cc}/u)
    const input = ['curl() { printf "%s\\0" "$#:${!#}"; }', ...commands].join('\n')
    const { stdout } = spawnSync('bash', { input, encoding: 'utf8' })
    expect(stdout.split('\0').slice(0, -1)).toEqual(texts.map((text) => `7:${text}`))
  })

  it.skipIf(!has('curl'))('the command sends what the app sent, but for credentials', async () => {
    const { api, request, inspector } = await setup()
    const headers = { 'Content-Type': 'application/json', 'X-Note': "it's $HOME", Authorization: 'Bearer abc' }
    await request.patch('/books', '{"id": 12345678901234567890,\n"title": "it\'s"}', {
      params: { ids: [1, 2] },
      headers,
    })
    const command = toCurl(inspector.requestCopy(inspector.requestIds()[0]!)!, api.origin)
    await promisify(execFile)('bash', ['-c', `${command} --noproxy '*'`])

    const [sent, again] = api.hits
    expect(again).toMatchObject({ method: 'PATCH', url: sent!.url, text: sent!.text })
    expect(again!.headers).toMatchObject({
      'content-type': 'application/json',
      'x-note': "it's $HOME",
      authorization: '***',
    })
  })
})
