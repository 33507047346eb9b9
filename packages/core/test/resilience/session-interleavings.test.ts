import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { createSessionWorld, TIMEOUT } from './session-world'
import type { Fault, Setting, Step } from './session-world'

/** Raise `MAXIOS_RUNS`, or change `MAXIOS_SEED`, for a deeper search. */
const numRuns = Number(process.env.MAXIOS_RUNS) || 600
const seed = Number(process.env.MAXIOS_SEED) || 1

const DAY = 86_400_000

const setting = fc.record<Setting>({
  tabs: fc.constantFrom(1, 2),
  server: fc.constantFrom('strict', 'lenient'),
  refresh: fc.constantFrom('sync', 'async'),
  expiresIn: fc.constantFrom(undefined, undefined, 0, 2, 3600),
})

const pick = fc.nat(5)
const fault = fc.constantFrom<Fault>(...Array<Fault>(12).fill('none'), 'reset', 503, 400)

const steps = (weight: number, names: Step['do'][], fields = {}) => ({
  weight,
  arbitrary: fc.record({ do: fc.constantFrom(...names), ...fields }, { noNullPrototype: true }) as fc.Arbitrary<Step>,
})

const step = fc.oneof(
  steps(12, ['answer'], { pick, fault }),
  steps(5, ['handle'], { pick, fault }),
  steps(10, ['read'], { pick }),
  steps(3, ['abortAll', 'abortAll', 'abort'], { pick }),
  steps(5, ['wait'], { ms: fc.constantFrom(TIMEOUT / 2, TIMEOUT, TIMEOUT) }),
  steps(2, ['jump'], { ms: fc.constantFrom(DAY, -DAY, 2 * TIMEOUT) }),
  steps(3, ['expire']),
)

/** How many microtasks run before the next step: all, none, or just some, to land inside the library's own waits. */
const ticks = fc.oneof({ weight: 4, arbitrary: fc.constant(Infinity) }, fc.constant(0), fc.integer({ min: 1, max: 20 }))

it(
  'never ends a session by its own doing, through abortAll, late refreshes and clock jumps',
  { timeout: 0 },
  async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] })
    // Stack traces of the simulated faults would take most of the time.
    const { stackTraceLimit } = Error
    Error.stackTraceLimit = 0
    onTestFinished(() => {
      Error.stackTraceLimit = stackTraceLimit
      vi.useRealTimers()
    })
    const report = vi.spyOn(console, 'error')
    const seen = new Set<string>()

    const script = fc.array(fc.tuple(step, ticks), { maxLength: 60, size: 'max' })
    await fc.assert(
      fc.asyncProperty(setting, script, async (setting, script) => {
        vi.clearAllTimers()
        const world = createSessionWorld(setting)
        for (const [step, ticks] of script) await world.step(step, ticks)
        await world.finish()
        expect(world.faults).toEqual([])
        for (const event of world.seen) seen.add(event)
      }),
      { numRuns, seed },
    )

    expect(report).not.toHaveBeenCalled()
    expect([...seen].sort()).toEqual([
      'a refresh answers late',
      'a spent token is refused',
      'abortAll meets a refresh',
      'the clock jumps during a refresh',
      'the session ends',
    ])
  },
)
