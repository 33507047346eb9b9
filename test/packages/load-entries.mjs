// Runs inside a project. Finds each entry that entries.json lists, and loads those that need no framework.
// The argument `browser` says that Node was given that export condition.
import assert from 'node:assert/strict'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)
const inBrowser = process.argv.includes('browser')

for (const { name, dual, plain } of require('./entries.json')) {
  const files = [new URL(import.meta.resolve(name))]
  if (dual) files.push(require.resolve(name))
  for (const file of files) {
    assert.ok(existsSync(file), `${name} leads to ${file}, which is missing`)
    if (name.endsWith('maxios/react')) assert.match(readFileSync(file, 'utf8'), /^["']use client["']/)
  }
  if (/^(maxios|@maxios\/core)$/.test(name)) assert.equal(files[0].href.includes('/dist/browser/'), inBrowser)
  if (!plain || inBrowser) continue
  const exported = Object.keys(await import(name))
  assert.notDeepEqual(exported, [], `${name} exports nothing`)
  if (dual) require(name)
}
