// Every contender runs in production mode, in a process of its own, in turns. Arguments filter workloads by title.
import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { median } from './support/measure.mjs'

const ROUNDS = Number(process.env.ROUNDS ?? 5)

const growth = (title, workload, options) => ({
  title,
  run: ['growth', workload],
  options,
  unit: 'µs',
  ours: '10x',
  rivals: ['1x'],
  target: 1.5,
})

/** `ours` is held to `target` times the fastest of `rivals`. `others` are only shown. */
const WORKLOADS = [
  {
    title: 'One request',
    run: ['request', 'request'],
    unit: 'µs',
    rivals: ['axios'],
    others: ['TanStack', 'alova'],
    target: 1.1,
  },
  {
    title: 'Memory cache hit',
    run: ['cache', 'hit'],
    unit: 'µs',
    ours: 'immutable',
    rivals: ['alova', 'axios-cache-interceptor'],
    others: ['Maxios', 'TanStack'],
    target: 0.3,
  },
  {
    title: 'Mount 500 in React, distinct reads',
    run: ['react', 'mount'],
    unit: 'ms',
    rivals: ['TanStack', 'SWR', 'ahooks'],
    others: ['immutable', 'floor'],
    target: 0.7,
  },
  {
    title: 'Mount 500 in React, one shared read',
    run: ['react', 'mount'],
    options: { shared: true },
    unit: 'ms',
    ours: 'immutable',
    rivals: ['TanStack', 'SWR'],
    others: ['Maxios', 'floor'],
    target: 0.7,
  },
  {
    title: 'Re-render 500 in React',
    run: ['react', 'rerender'],
    unit: 'ms',
    rivals: ['TanStack', 'SWR', 'ahooks'],
    others: ['floor'],
    target: 0.5,
  },
  {
    title: 'Mount 500 in Vue, distinct reads',
    run: ['vue', 'mount'],
    unit: 'ms',
    rivals: ['TanStack', 'vue-request'],
    others: ['immutable', 'floor'],
    target: 0.7,
  },
  {
    title: 'Heap of 5,000 React hooks on a 1 MB reply',
    run: ['react', 'heap'],
    unit: 'MB',
    ours: 'immutable',
    rivals: ['TanStack'],
  },
  growth('Growth: each React component, of 500', 'components', { framework: 'react' }),
  growth('Growth: each React component on a shared read, of 500', 'components', { framework: 'react', shared: true }),
  growth('Growth: the same with no library', 'components', { framework: 'react', shared: true, contender: 'floor' }),
  growth('Growth: each Vue component, of 500', 'components', { framework: 'vue' }),
  growth('Growth: a hit, among 1,000 entries', 'entries'),
  growth('Growth: invalidating one entry, among 1,000', 'invalidation'),
  growth('Growth: each queued request, of 1,000', 'queued'),
  growth('Growth: a write to a full store, of 1,000 entries', 'writes', { stored: true }),
  growth('Growth: the same in memory', 'writes'),
  growth('Growth: each record of a body, of 1,000', 'body'),
  growth('Growth: the same, cached', 'body', { cached: true }),
]

const measure = (run, contender, options = {}) =>
  Number(
    execFileSync(
      process.execPath,
      ['--expose-gc', `${import.meta.dirname}/worker.mjs`, ...run, contender, JSON.stringify(options)],
      {
        env: { ...process.env, NODE_ENV: 'production' },
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    ),
  )

const filters = process.argv.slice(2).map((word) => word.toLowerCase())
const wanted = (title) => !filters.length || filters.some((word) => title.toLowerCase().includes(word))

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; medians of ${ROUNDS} rounds\n`)
console.log('| Workload | Medians | Ratio | Of best rounds | Target |\n|---|---|---|---|---|')
for (const { title, run, options, unit, ours = 'Maxios', rivals, others = [], target } of WORKLOADS) {
  if (!wanted(title)) continue
  const names = [ours, ...rivals, ...others]
  const rounds = Array.from({ length: ROUNDS }, () => names.map((name) => measure(run, name, options)))
  const summarise = (pick) => Object.fromEntries(names.map((name, i) => [name, pick(rounds.map((round) => round[i]))]))
  const ratioOf = (figures) => figures[ours] / Math.min(...rivals.map((name) => figures[name]))
  const medians = summarise(median)
  const ratio = ratioOf(medians)
  // On a shared machine, a neighbour can slow whole rounds. The two ratios then part.
  const best = ratioOf(summarise((figures) => Math.min(...figures)))
  const figures = names.map((name) => `${name} ${medians[name].toPrecision(3)} ${unit}`).join(', ')
  const verdict = target ? `${target}, ${ratio <= target ? 'met' : 'missed'}` : ''
  console.log(`| ${title} | ${figures} | ${ratio.toFixed(2)} | ${best.toFixed(2)} | ${verdict} |`)
}
if (wanted('Heap after')) {
  const grown = measure(['growth', 'heap'], 'Maxios')
  console.log(
    `| Heap after 100,000 requests and 10,000 mounts | ${grown.toFixed(2)} MB more | | | 2 MB, ${grown <= 2 ? 'met' : 'missed'} |`,
  )
}
