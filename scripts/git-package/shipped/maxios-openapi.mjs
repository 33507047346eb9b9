#!/usr/bin/env node
// Written by `npm run sync`.
import { existsSync } from 'node:fs'

const program = new URL('../../../dist/openapi/bin.mjs', import.meta.url)
await import(existsSync(program) ? program.href : './scripts-were-off.cjs')
