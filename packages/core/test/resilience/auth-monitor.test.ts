import { expect, it, onTestFinished } from 'vitest'
import { setMonitor } from '../../src/shared/monitor'
import { failureOf, setupAuth } from './support'

it('tells devtools when each refresh begins and how it ends', async () => {
  const events: { happening: string; subject: object; detail: unknown }[] = []
  setMonitor((happening, subject, detail) => {
    if (happening.startsWith('refresh')) events.push({ happening, subject, detail })
  })
  onTestFinished(() => setMonitor(undefined))
  const { hooks, request } = await setupAuth()
  hooks['/refresh'] = () => ({ status: 503 })
  await failureOf(request())
  delete hooks['/refresh']
  await request()

  expect(events).toMatchObject([
    { happening: 'refresh' },
    { happening: 'refreshed', detail: { response: { status: 503 } } },
    { happening: 'refresh' },
    { happening: 'refreshed', detail: undefined },
  ])
  const subjects = events.map(({ subject }) => subject)
  expect(subjects.map((subject) => subjects.indexOf(subject))).toEqual([0, 0, 2, 2])
})
