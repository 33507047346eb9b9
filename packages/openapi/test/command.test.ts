import { existsSync } from 'node:fs'
import { build } from 'rolldown'
import { expect, test } from 'vitest'
import { command, content, generated, openapi, project } from './support'

const books = openapi({ '/books': { get: {} } })

test('--help lists every option', async () => {
  const { code, out } = await command('--help')
  expect(code).toBe(0)
  for (const flag of ['--out', '--check', '--module', '--envelope', '--core', '--allow-host'])
    expect(out).toContain(flag)
})

test.each([
  [[], 'Name the OpenAPI document'],
  [['a.yaml'], 'with --out'],
  [['a.yaml', 'b.yaml', '--out', 'x'], 'Name one document, not 2'],
  [['a.yaml', '--output', 'x'], "Unknown option '--output'. See"],
  [['a.yaml', '--out', 'x', '--module', './a#b c'], '"b c" in --module'],
  [['gone.yaml', '--out', 'x'], 'Cannot read gone.yaml: there is no such file.'],
])('%j is refused', async (args, message) => {
  expect(await command(...args)).toEqual({ code: 1, out: '', error: expect.stringContaining(message) })
})

test('it says what it wrote, and writes only what changed', async () => {
  const folder = project({ 'a.json': books })
  expect((await folder.generate('a.json')).out).toMatch(
    /^Wrote 1 operation and 0 schemas to .*api: api-tags.ts, .*index.ts/,
  )
  expect((await folder.generate('a.json')).out).toContain('is up to date')
  folder.save('a.json', openapi({ '/books': { get: {}, post: {} } }))
  expect((await folder.generate('a.json')).out).toMatch(/^Wrote 2 operations .*api: index.ts$/)
})

test('--check fails on a missing or changed file, and writes nothing', async () => {
  const folder = project({ 'a.json': books })
  expect((await folder.generate('a.json', '--check')).code).toBe(1)
  expect(existsSync(folder.out)).toBe(false)

  await folder.generate('a.json')
  folder.save('api/index.ts', folder.read('api/index.ts').replaceAll('\n', '\r\n'))
  expect((await folder.generate('a.json', '--check')).code).toBe(0)

  folder.save('api/index.ts', `${folder.read('api/index.ts')}// mine`)
  expect(await folder.generate('a.json', '--check')).toMatchObject({
    code: 1,
    error: expect.stringContaining('out of date: index.ts.'),
  })
  expect(folder.read('api/index.ts')).toContain('// mine')
})

test("the user's files are never overwritten or removed", async () => {
  const beside = project({ 'a.json': books, 'api/mine.ts': 'mine' })
  expect((await beside.generate('a.json')).code).toBe(0)
  expect(beside.read('api/mine.ts')).toBe('mine')

  const inTheWay = project({ 'a.json': books, 'api/index.ts': 'mine' })
  expect((await inTheWay.generate('a.json')).error).toContain('index.ts was not written by maxios-openapi')
  expect(inTheWay.output()).toEqual({ 'index.ts': 'mine' })

  const noFolder = project({ 'a.json': books, api: 'mine' })
  expect((await noFolder.generate('a.json')).code).toBe(1)
  expect(noFolder.read('api')).toBe('mine')
})

test('a misspelt --envelope is refused', async () => {
  const { error } = await project({ 'a.json': books }).generate('a.json', '--envelope', 'dta')
  expect(error).toContain('no reply has the field "dta"')
})

test.each([
  [{ '@maxios/react': '1' }, [], '@maxios/core'],
  [{ maxios: 'git' }, [], 'maxios'],
  [{ maxios: 'git' }, ['--core', 'other'], 'other'],
])('with the dependencies %j and %j, it imports from %s', async (dependencies, flags, core) => {
  const events = openapi({ '/events': { get: { responses: { 200: content({}, 'text/event-stream') } } } })
  const folder = project({ 'a.json': events, 'package.json': { dependencies } })
  await folder.generate('a.json', ...flags)
  const imported = Object.values(folder.output()).flatMap((code) =>
    [...code.matchAll(/ from '([^.].*)'$/gm)].map((match) => match[1]),
  )
  expect(new Set(imported)).toEqual(new Set([core, `${core}/stream`]))
})

test.each([
  [{ module: 'NodeNext' }, './runtime-send.js'],
  [{ module: 'ESNext', moduleResolution: 'bundler' }, './runtime-send'],
])('under %j, it imports %s', async (compilerOptions, specifier) => {
  const folder = project({
    'a.json': books,
    'base.json': { compilerOptions },
    'tsconfig.json': '// Shared\n{ "extends": "./base.json" }',
  })
  await folder.generate('a.json')
  expect(folder.read('api/index.ts')).toContain(`from '${specifier}'`)
})

test('a bundle holds only the operations that it imports, and the formats that those need', async () => {
  const folder = await generated(
    openapi({ '/used': { get: {} }, '/other': { post: { requestBody: content({}, 'multipart/form-data') } } }),
  )
  folder.save('app.ts', `import { getUsed } from './api/index.js'\ngetUsed()`)
  const { output } = await build({ input: folder.path('app.ts'), external: ['@maxios/core'], write: false })
  expect(output[0].code).toContain('/used')
  expect(output[0].code).not.toMatch(/\/other|FormData/)
})
