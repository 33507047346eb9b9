// What the devtools add to an app that already has Maxios: bundled, minified and gzipped. Fails when a budget is passed.
import { gzipSync } from 'node:zlib'
import { rolldown } from 'rolldown'

const APP = "export { createQuery, globalConfig, modulize } from '@maxios/core';"

/** Text that only the panel has, and text that only core's part of the devtools has. */
const MARKS = ['maxios-devtools', 'ERR_FORCED']

const CASES = [
  { entry: '@maxios/devtools', mode: 'development', budget: 40_000, hasPanel: true },
  { entry: '@maxios/devtools', mode: 'production', budget: 299, hasPanel: false },
  { entry: '@maxios/devtools/production', mode: 'production', budget: 40_000, hasPanel: true },
]

async function bundle(source, mode) {
  const entry = `${import.meta.dirname}/entry.js`
  const build = await rolldown({
    input: entry,
    external: ['axios'],
    transform: { define: { 'process.env.NODE_ENV': JSON.stringify(mode) } },
    plugins: [
      { name: 'entry', resolveId: (id) => (id === entry ? id : null), load: (id) => (id === entry ? source : null) },
    ],
    // The built packages, not the sources that the root's `paths` point to.
    tsconfig: false,
    logLevel: 'silent',
  })
  const { output } = await build.generate({ minify: true, comments: false })
  return { code: output[0].code, bytes: gzipSync(output[0].code, { level: 9 }).length }
}

const rows = []
const faults = []
for (const { entry, mode, budget, hasPanel } of CASES) {
  const alone = await bundle(APP, mode)
  const { code, bytes } = await bundle(`${APP} import { mountDevtools } from '${entry}'; mountDevtools()`, mode)
  const added = bytes - alone.bytes
  rows.push({ entry, mode, bytes: added })
  if (added > budget) faults.push(`${entry} in ${mode}: ${added} bytes is over the budget of ${budget}`)
  for (const mark of MARKS) {
    if (alone.code.includes(mark)) faults.push(`An app with no devtools holds "${mark}"`)
    if (code.includes(mark) !== hasPanel) faults.push(`${entry} in ${mode} ${hasPanel ? 'lacks' : 'holds'} "${mark}"`)
  }
}

console.table(rows)
if (faults.length) {
  console.error(faults.join('\n'))
  process.exitCode = 1
}
