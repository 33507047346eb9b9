import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, test } from 'vitest'

const root = fileURLToPath(new URL('../..', import.meta.url))
const sections = readFileSync(join(root, 'docs/recipes.md'), 'utf8').split(/^## /m)

/** Every block of code in the page, with the heading above it. */
export const blocks = sections.flatMap((section) =>
  [...section.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => ({ title: section.split('\n')[0]!, code: code! })),
)

export const tested = new Set<string>()

// Inside the checkout, so that the imports of a block resolve.
const cache = join(root, 'node_modules/.cache')
let folder: string | undefined
afterAll(() => folder && rmSync(folder, { recursive: true }))

/** A test that gets the exports of the block under a heading. */
export function recipe(title: string, name: string, run: (exports: any) => Promise<void>) {
  tested.add(title)
  test(`${title}: ${name}`, async () => {
    const index = blocks.findIndex((block) => block.title === title)
    mkdirSync(cache, { recursive: true })
    const file = join((folder ??= mkdtempSync(join(cache, 'recipes-'))), `${index}.ts`)
    writeFileSync(file, blocks[index]!.code)
    await run(await import(/* @vite-ignore */ file))
  }, 60_000)
}
