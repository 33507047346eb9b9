import { expect, it } from 'vitest'
import { CACHES, play } from './world'

const RUNS = Number(process.env.MAXIOS_RUNS ?? 1000)
const SEED = Number(process.env.MAXIOS_SEED ?? 1)
const kinds = Object.entries(CACHES)

it.each(kinds.map(([name, cache], index) => ({ name, cache, index })))(
  "every query ends on the server's data for its args, and nothing is left behind, with $name",
  async ({ cache, index }) => {
    let fault: string | undefined
    for (let run = index; run < RUNS && !fault; run += kinds.length) fault = await play(SEED * 1_000_000 + run, cache())
    expect(fault, fault).toBeUndefined()
  },
  60_000 + RUNS * 20,
)
