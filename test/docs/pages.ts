import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll } from 'vitest'

export const root = join(import.meta.dirname, '../..')

export const read = (path: string) => readFileSync(join(root, path), 'utf8')

export const manual = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name))

export const blocksOf = (page: string) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code: code! }))

/** The examples that start with a comment such as `// books.ts`, by that name. */
export function namedExamples(...pages: string[]): Record<string, string> {
  const entries = pages.flatMap(blocksOf).map(({ code }) => [/^\/\/ ([\w.-]+\.tsx?)\n/.exec(code)?.[1], code])
  return Object.fromEntries(entries.filter(([name]) => name))
}

/** Saves files inside the checkout, where their imports resolve, and gives the way to import one. */
export function save(files: Record<string, string>): (name: string) => Promise<any> {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const folder = mkdtempSync(join(root, '.cache/examples-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  const tsconfig = { compilerOptions: { jsx: 'react-jsx' } }
  for (const [name, code] of Object.entries({ ...files, 'tsconfig.json': JSON.stringify(tsconfig) })) {
    writeFileSync(join(folder, name), code)
  }
  return (name) => import(/* @vite-ignore */ join(folder, name))
}
