// What a closed devtools panel adds to the React mount benchmark. Each side runs in a process of its own, in turns.
import { execFileSync } from 'node:child_process'
import { median } from './support/measure.mjs'

const ROUNDS = Number(process.env.ROUNDS ?? 7)
const TARGET = 1.1

const measure = (panel, options) =>
  Number(
    execFileSync(
      process.execPath,
      [`${import.meta.dirname}/worker.mjs`, 'devtools', 'mount', panel, JSON.stringify(options)],
      { env: { ...process.env, NODE_ENV: 'production' }, stdio: ['ignore', 'pipe', 'inherit'] },
    ),
  )

console.log(
  '| Mount 500 in React | No panel | Closed panel | Ratio | Of best rounds | Target |\n|---|---|---|---|---|---|',
)
for (const shared of [false, true]) {
  const rounds = Array.from({ length: ROUNDS }, () => ['none', 'closed'].map((panel) => measure(panel, { shared })))
  const sides = [0, 1].map((side) => rounds.map((round) => round[side]))
  const [none, closed] = sides.map(median)
  const [bestNone, bestClosed] = sides.map((figures) => Math.min(...figures))
  const cells = [
    shared ? 'one shared read' : 'distinct reads',
    `${none.toPrecision(3)} ms`,
    `${closed.toPrecision(3)} ms`,
    (closed / none).toFixed(2),
    (bestClosed / bestNone).toFixed(2),
    `${TARGET}, ${closed / none <= TARGET ? 'met' : 'missed'}`,
  ]
  console.log(`| ${cells.join(' | ')} |`)
}
