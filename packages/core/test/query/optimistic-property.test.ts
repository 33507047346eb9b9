import { createQuery } from '@maxios/core'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createBackend, FAULT } from '../../../../test/support/backend'

const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('change' as const), by: fc.nat(1) }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('refetch' as const), by: fc.nat(1) }) },
  { weight: 4, arbitrary: fc.record({ kind: fc.constant('answer' as const), which: fc.nat(), ok: fc.boolean() }) },
)
const sorted = (ids: Iterable<number>) => [...ids].sort((a, b) => a - b)

describe.each([
  ['invalidate the list', ['list']],
  ['invalidate nothing', []],
])('optimistic changes whose writes %s', (_, invalidates) => {
  it('show while they are pending, never after they fail, and end in the confirmed state', async () => {
    const backend = await createBackend({ tags: ['list'], invalidates })
    const { request, sent, settled, answer } = backend
    let saved: number[] = []
    // A read gives the list as it was when the read arrived. A write takes effect as it is answered.
    backend.reply = () => ({ body: [...saved] })

    const property = fc.asyncProperty(
      fc.array(step, { minLength: 4, maxLength: 12 }),
      fc.boolean(),
      async (steps, ok) => {
        saved = []
        backend.hold(false)
        const queries = [0, 1].map(() => createQuery(() => request.get<number[]>('/list')))
        const stops = queries.map((query) => query.subscribe(() => {}))
        await settled()
        backend.hold()

        let known = sent.length
        const open: number[] = []
        const pending = new Set<number>()
        const check = async () => {
          await settled()
          while (known < sent.length) open.push(known++)
          for (const query of queries) expect(sorted(query.getSnapshot().data!)).toEqual(sorted([...saved, ...pending]))
        }
        const end = async (which: number, succeeds: boolean) => {
          const [index] = open.splice(which % open.length, 1)
          const id = Number(sent[index!]!.split('/list/')[1])
          if (pending.delete(id) && succeeds) saved.push(id)
          await answer(index!, succeeds ? undefined : FAULT)
        }

        try {
          for (const [id, each] of steps.entries()) {
            if (each.kind === 'change') {
              pending.add(id)
              queries[each.by]!.mutate((list) => [...list, id], request.put(`/list/${id}`))
            } else if (each.kind === 'refetch') queries[each.by]!.request()
            else if (open.length) await end(each.which, each.ok)
            await check()
          }
          while (open.length) {
            await end(open.length - 1, ok)
            await check()
          }
          for (const query of queries) expect(query.getSnapshot().loading).toBe(false)
        } finally {
          for (const stop of stops) stop()
          backend.client.abortAll()
          await settled()
        }
      },
    )
    await fc.assert(property, { seed: 7, numRuns: 30 })
  }, 60_000)
})
