import { logger } from '@maxios/core/plugins'
import type { LoggerOptions } from '@maxios/core/plugins'
import { expect, test, vi } from 'vitest'
import { serve } from '../../../../test/support/server'
import type { Reply } from '../../../../test/support/server'
import { moduleOn } from './support/client'

async function printed(reply: Reply, options?: LoggerOptions, config = {}): Promise<string> {
  const info = vi.spyOn(console, 'info').mockImplementation(() => {})
  const request = moduleOn(await serve(() => reply), [logger(options)])
  await Promise.allSettled([request.post('/a', { name: 'Ada', password: 'hush' }, config)])
  return info.mock.lastCall?.[1].replace(/http:\S+ | \d+ ms/g, '')
}

test.each([
  [{}, 'POST 200'],
  [{ raw: '{"items":[' }, 'POST 200 ERR_BAD_RESPONSE'],
  [{ status: 404 }, 'POST 404 ERR_BAD_REQUEST'],
  [{ drop: true }, 'POST ECONNRESET'],
])('the line for %j is %s', async (reply, line) => {
  expect(await printed(reply)).toBe(line)
})

test.each([
  [{ body: { id: 1, accessToken: 'hush' } }, '{"id":1,"accessToken":"***"}'],
  [{ status: 422, body: { detail: 'No' } }, '{"detail":"No"}'],
  [{ raw: '{"token":"hush","items":[' }, '"[broken JSON]"'],
  [{ body: 'x'.repeat(5000) }, `"${'x'.repeat(1999)}…`],
])('`bodies` prints both bodies, masked (%#)', async (reply, response) => {
  const [, ...bodies] = (await printed(reply, { bodies: true })).split('\n')
  expect(bodies).toEqual(['  request: {"name":"Ada","password":"***"}', `  response: ${response}`])
})

test('`bodies` prints a big integer', async () => {
  const config = { transformResponse: () => ({ id: 2n ** 60n }) }
  expect(await printed({}, { bodies: true }, config)).toContain('{"id":"1152921504606846976"}')
})

test("a sink gets the response's body only under `bodies`", async () => {
  const sink = vi.fn()
  for (const bodies of [true, false]) await printed({ body: { pin: 1 } }, { sink, bodies })
  expect(sink.mock.calls.map(([entry]) => entry.responseBody)).toEqual([{ pin: '***' }, undefined])
})
