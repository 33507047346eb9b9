// What maxios-openapi costs on a document of 1,200 operations: time beside hey-api, growth, the compiler's work, and
// what a bundle holds. Run it after a build. It fails when a budget is passed.
import { execFileSync, execSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'rolldown'
import ts from 'typescript'
import { check, median, time } from '../support/measure.mjs'
import { makeDocument } from './document.mjs'

/** The last release that runs on Node 20. */
const HEY_API = '@hey-api/openapi-ts@0.95.0'
const BUDGETS = { shareOfHeyApi: 0.5, growth: 15, instantiations: 30_000 }
const ROUNDS = 3

const root = join(import.meta.dirname, '../..')
const folder = join(root, '.cache/bench-openapi')
const inFolder = (...names) => join(folder, ...names)

/** Apart from the workspace, so that nobody else has to install it. */
function installHeyApi() {
  const cwd = inFolder('hey-api')
  mkdirSync(cwd, { recursive: true })
  if (!existsSync(join(cwd, 'package-lock.json'))) {
    writeFileSync(join(cwd, 'package.json'), '{ "private": true }\n')
    execSync(`npm install --no-audit --no-fund --loglevel=error ${HEY_API} typescript@5`, { cwd, stdio: 'inherit' })
  }
  return join(cwd, 'node_modules/@hey-api/openapi-ts/bin/run.js')
}

/** In ms, from the start of the process to its end, into an empty folder. */
async function timeCommand(args, out) {
  rmSync(inFolder(out), { recursive: true, force: true })
  const ms = await time(() => execFileSync(process.execPath, args, { cwd: folder }))
  check(existsSync(inFolder(out, 'index.ts')), `${out} was not written`)
  return ms
}

async function timeGenerators() {
  const heyApi = installHeyApi()
  const ours = join(root, 'packages/openapi/bin.mjs')
  for (const size of [1200, 12_000])
    writeFileSync(inFolder(`${size}.json`), JSON.stringify(makeDocument(size), null, 2))
  const rounds = []
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push([
      await timeCommand([ours, '1200.json', '--out', 'api'], 'api'),
      await timeCommand([heyApi, '--input', './1200.json', '--output', 'theirs', '--silent'], 'theirs'),
      await timeCommand([ours, '12000.json', '--out', 'large'], 'large'),
    ])
  }
  return [0, 1, 2].map((column) => median(rounds.map((round) => round[column])))
}

/** Twenty calls: five on each of four resources. */
function writeApp() {
  const names = []
  const lines = []
  for (const name of ['Item3', 'Item50', 'Item121', 'Item199']) {
    names.push(...['list', 'get', 'add', 'update', 'remove'].map((verb) => verb + name))
    lines.push(
      `console.log((await list${name}({ params: { labels: ['new'] } })).items[0]?.title)`,
      `console.log((await get${name}({ pathParams: { id: 1 } })).parent?.state)`,
      `console.log((await add${name}({ data: { title: 'New' } })).id)`,
      `console.log((await update${name}({ pathParams: { id: 1 }, data: { title: 'Changed' } })).title)`,
      `await remove${name}({ pathParams: { id: 1 } })`,
    )
  }
  writeFileSync(inFolder('app.ts'), `import { ${names.join(', ')} } from './api'\n\n${lines.join('\n')}\n`)
  return names
}

/** For the calls alone, and then with all the generated code checked as well. */
function countInstantiations() {
  const settings = { strict: true, skipLibCheck: true, target: 'es2022', module: 'preserve', types: [] }
  const { options } = ts.convertCompilerOptionsFromJson(settings, folder)
  const program = ts.createProgram([inFolder('app.ts'), inFolder('api/api-tags.ts')], options)
  return [program.getSourceFile(inFolder('app.ts')), undefined].map((file) => {
    const [fault] = program.getSemanticDiagnostics(file)
    check(!fault, ts.flattenDiagnosticMessageText(fault?.messageText, ' '))
    return program.getInstantiationCount()
  })
}

async function bundleApp() {
  const input = inFolder('app.ts')
  const { output } = await build({ input, external: ['@maxios/core'], write: false, output: { minify: true } })
  const { code } = output[0]
  return {
    operations: new Set(code.match(/\b(list|get|add|update|remove|trace)Item\d+\b/g)),
    bytes: gzipSync(code).length,
  }
}

const [ours, theirs, large] = await timeGenerators()
const called = writeApp()
const [forCalls, forAll] = countInstantiations()
const { operations, bytes } = await bundleApp()

const whole = (number) => Math.round(number).toLocaleString('en')
const results = [
  [
    `1,200 operations: ${whole(ours)} ms, which is ${(ours / theirs).toFixed(2)} of the ${whole(theirs)} ms of ${HEY_API}`,
    ours / theirs <= BUDGETS.shareOfHeyApi,
  ],
  [`12,000 operations: ${whole(large)} ms, ${(large / ours).toFixed(1)} times as long`, large / ours <= BUDGETS.growth],
  [
    `Type instantiations: ${whole(forCalls)} for twenty calls, ${whole(forAll)} with all generated code checked`,
    forAll <= BUDGETS.instantiations,
  ],
  [
    `Bundle of twenty calls: ${operations.size} operations, ${whole(bytes)} bytes gzipped without Maxios`,
    operations.size === called.length && called.every((name) => operations.has(name)),
  ],
]
for (const [line, isWithinBudget] of results) console.log(isWithinBudget ? line : `${line} (over budget)`)
if (results.some(([, isWithinBudget]) => !isWithinBudget)) process.exitCode = 1
