// @vitest-environment jsdom
import { createQuery } from '@maxios/core'
import { expect, it, onTestFinished } from 'vitest'
import { createBackend, fakeClock } from '../support/backend'

it('takes a time that a followed function keeps in state for an ordinary value', async () => {
  const { request, settled, pass, sent } = await createBackend()
  fakeClock()
  const since = Date.now()
  const query = createQuery(() => request.get('/log', { params: { since } }), { follow: true })
  onTestFinished(query.subscribe(() => {}))
  await settled()
  await pass(1000)
  query.setOptions({ follow: true })
  await settled()
  expect(sent).toEqual([`/log?since=${since}`])
})
