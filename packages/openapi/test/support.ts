import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { globalConfig } from '@maxios/core'
import { expect, onTestFinished } from 'vitest'
import { serve } from '../../../test/support/server'
import type { Api } from '../../../test/support/server'
import { run } from '../src/command'

/** A folder with these files, for the length of the current test. Objects are saved as JSON. */
export function project(files: Record<string, unknown> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'maxios-openapi-')))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  const path = (name: string) => join(root, name)
  const out = path('api')

  function save(name: string, content: unknown) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(
      path(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    )
  }
  for (const [name, content] of Object.entries(files)) save(name, content)

  return {
    path,
    out,
    save,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    output: () => Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')])),
    generate: (source: string, ...flags: string[]) =>
      command(source.startsWith('http') ? source : path(source), '--out', out, ...flags),
    load: (name = 'index') => import(/* @vite-ignore */ join(out, `${name}.ts`)),
  }
}

export async function command(...args: string[]) {
  const said = { out: '', error: '' }
  const code = await run(args, { log: (text) => (said.out += text), error: (text) => (said.error += text) })
  return { code, ...said }
}

export const openapi = (paths: object, schemas: object = {}, version = '3.0.3') => ({
  openapi: version,
  info: { title: 'Library', version: '1' },
  paths,
  components: { schemas },
})

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` })
export const string = { type: 'string' }
export const integer = { type: 'integer' }
export const list = (items: object) => ({ type: 'array', items })
export const object = (properties: object, required?: string[]) => ({ type: 'object', properties, required })
export const content = (schema: object, mediaType = 'application/json') => ({ content: { [mediaType]: { schema } } })

/** A project with the document's code in it. */
export async function generated(document: object, ...flags: string[]) {
  const folder = project({ 'openapi.json': document })
  expect(await folder.generate('openapi.json', ...flags)).toMatchObject({ code: 0, error: '' })
  return folder
}

/** The document's functions, sending to a server on loopback. */
export async function connect(document: object, reply?: Api['reply'], ...flags: string[]) {
  const [folder, server] = await Promise.all([generated(document, ...flags), serve(reply)])
  globalConfig({ baseURL: server.origin })
  onTestFinished(() => globalConfig())
  return { folder, server, api: await folder.load(), last: () => server.hits.at(-1)! }
}
