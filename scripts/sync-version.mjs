// Changesets does not version a workspace's root, so it is given the version of the packages that it bundles.
import { readFileSync, writeFileSync } from 'node:fs'

const read = (path) => JSON.parse(readFileSync(path, 'utf8'))
const root = { ...read('package.json'), version: read('packages/core/package.json').version }
writeFileSync('package.json', `${JSON.stringify(root, null, 2)}\n`)
