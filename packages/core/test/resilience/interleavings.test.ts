import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { stopClock } from './support'
import { createWorld } from './world'
import type { Fault, Mode, Step } from './world'

/** Raise `MAXIOS_RUNS`, or change `MAXIOS_SEED`, for a deeper search. */
const numRuns = Number(process.env.MAXIOS_RUNS) || 600
const seed = Number(process.env.MAXIOS_SEED) || 1

const pick = fc.nat(5)
const fault = fc.constantFrom<Fault>('none', 'none', 'none', 'none', 'none', 'none', 'reset', 503, 409, 400)
const dedupe = fc.constantFrom<Mode>(false, false, 'share', 'replace', 'reject', 'queue')

const steps = (weight: number, names: Step['do'][], fields = {}) => ({
  weight,
  arbitrary: fc.record({ do: fc.constantFrom(...names), ...fields }, { noNullPrototype: true }) as fc.Arbitrary<Step>,
})

const step = fc.oneof(
  steps(24, ['answer'], { pick, fault }),
  steps(3, ['handle'], { pick, fault }),
  steps(6, ['read'], { pick, dedupe }),
  steps(6, ['write'], { keyed: fc.boolean(), dedupe }),
  steps(6, ['mount', 'mount', 'submit', 'refetch', 'reset', 'unmount'], { pick }),
  steps(3, ['abort', 'signal'], { pick }),
  steps(4, ['wait'], { ms: fc.constantFrom(100, 100, 400, 1000) }),
  steps(5, ['expire']),
  steps(4, ['signIn', 'signIn', 'signOut', 'abortAll', 'endRepair']),
)

/** How many microtasks run before the next step: all, none, or just some, to land inside the library's own waits. */
const ticks = fc.oneof({ weight: 2, arbitrary: fc.constant(Infinity) }, fc.constant(0), fc.integer({ min: 1, max: 20 }))

it('keeps every promise in any order of requests, faults, aborts and sign-ins', { timeout: 0 }, async () => {
  stopClock()
  // Stack traces of the simulated faults would take most of the time.
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 0
  onTestFinished(() => void (Error.stackTraceLimit = stackTraceLimit))
  const report = vi.spyOn(console, 'error')
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(step, ticks), { maxLength: 60, size: 'max' }), async (script) => {
      const world = createWorld()
      await world.step({ do: 'signIn' }, 0)
      for (const [step, ticks] of script) await world.step(step, ticks)
      await world.finish()
      expect(world.faults).toEqual([])
    }),
    { numRuns, seed },
  )
  expect(report).not.toHaveBeenCalled()
})
