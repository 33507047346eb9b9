import { build } from 'rolldown'
import { expect, test } from 'vitest'
import { connect, generated, list, object, openapi, ref, string } from './support'

const names = (...given: unknown[]) => ({ 'x-enum-varnames': given })

test('a named enum is also a value', async () => {
  const schemas = {
    Shelf: { ...string, enum: ['new', 'on loan', '', 'new'] },
    Level: { type: 'integer', enum: [1, -1], ...names('High', 'Low') },
    Year: { enum: [1999, -0.5, true] },
    Quoted: { ...string, enum: [1] },
    Optional: { enum: [null, 'a', 'b', 'c'], nullable: true, ...names('None', 'A', 7) },
    Twice: { enum: ['a', 'b', 'c'], ...names('X', 'X', 'X2') },
    Alias: ref('Level'),
    NoMembers: { enum: [null, { a: 1 }] },
    Items: { ...list(string), enum: ['a'] },
    Inline: object({ state: { enum: ['a'] } }),
  }
  expect({ ...(await (await generated(openapi({}, schemas))).load()) }).toEqual({
    Shelf: { new: 'new', 'on loan': 'on loan', '': '' },
    Level: { High: 1, Low: -1 },
    Year: { 1999: 1999, '-0.5': -0.5, true: true },
    Quoted: { 1: '1' },
    Optional: { A: 'a', b: 'b', c: 'c' },
    Twice: { X: 'a', X3: 'b', X2: 'c' },
    Alias: { High: 1, Low: -1 },
  })
})

test("a member's name and value stay text", async () => {
  const text = "'}; globalThis.ran = 1; `${1}` \\ \n\u2028*/"
  const schemas = { Odd: { enum: [text, '__proto__', 'b'], ...names(text, '__proto__', 'constructor') } }
  const { api, last } = await connect(openapi({ '/q': { get: {} } }, schemas))
  expect(Object.entries(api.Odd)).toEqual([
    [text, text],
    ['__proto__', '__proto__'],
    ['constructor', 'b'],
  ])
  expect(globalThis).not.toHaveProperty('ran')
  await api.getQ({ params: { odd: api.Odd[text] } })
  expect(new URL(last().url, 'http://127.0.0.1').searchParams.get('odd')).toBe(text)
})

test('a bundle holds only the enums that it imports', async () => {
  const folder = await generated(openapi({}, { Used: { enum: ['kept'] }, Other: { enum: ['dropped'] } }))
  folder.save('app.ts', `import { Used } from './api/index.js'\nconsole.log(Used)`)
  const { output } = await build({ input: folder.path('app.ts'), external: ['@maxios/core'], write: false })
  expect(output[0].code).toContain('kept')
  expect(output[0].code).not.toContain('dropped')
})
