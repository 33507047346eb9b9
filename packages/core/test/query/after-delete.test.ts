import { createClient, createQuery } from '@maxios/core'
import { expect, onTestFinished, test } from 'vitest'
import { serve } from '../../../../test/support/server'

test.each([
  ['delete', '/books/7', 404, ['request']],
  ['delete', '/books/7/reviews?page=2', 410, ['request']],
  ['delete', '/books/7', 500, ['request', 'module', 'global']],
  ['delete', '/books/70', 404, ['request', 'module', 'global']],
  ['put', '/books/7', 404, ['request', 'module', 'global']],
])('after %s /books/7, a refetch of %s that gets %d is reported to %j', async (method, url, status, layers) => {
  const server = await serve(({ method }, count) => ({ status: method === 'GET' && count > 1 ? status : 200 }))
  const told: string[] = []
  const tell = (layer: string) => ({ requestError: () => void told.push(layer) })
  const client = createClient()
  client.globalConfig({ baseURL: server.origin }, tell('global'))
  const request = client.modulize({}, { tags: ['books'], invalidates: ['books'], ...tell('module') })
  const query = createQuery(() => request.get(url, {}, tell('request')))
  const loaded = new Promise<void>((resolve) =>
    onTestFinished(query.subscribe(() => query.getSnapshot().status === 'success' && resolve())),
  )
  await loaded

  await request({ method, url: '/books/7' }, { waitForRefetch: true })
  expect(query.getSnapshot().error).toMatchObject({ response: { status } })
  expect(told.splice(0)).toEqual(layers)

  await expect(query.request()).rejects.toMatchObject({ response: { status } })
  expect(told).toEqual(['request', 'module', 'global'])
})
