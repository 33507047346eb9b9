import { createQuery } from '@maxios/core'
import { expect, it, onTestFinished } from 'vitest'
import { createBackend } from '../../../../test/support/backend'

async function watchBooks() {
  const backend = await createBackend({ tags: ['books'], invalidates: ['books'] })
  onTestFinished(createQuery(backend.book).subscribe(() => {}))
  await backend.settled()
  return backend
}

it('keeps one write from refetching what the layers above name, and leaves the next write as it was', async () => {
  const { request, settled, sent } = await watchBooks()
  await request.put('/quiet', {}, {}, { invalidates: false })
  await request.put('/loud', {})
  await settled()
  expect(sent).toEqual(['/books/1', 'PUT /quiet', 'PUT /loud', '/books/1'])
})

it('lets a layer below it name tags again', async () => {
  const { client, settled, sent } = await watchBooks()
  const request = client.modulize({}, { invalidates: false })
  await request.put('/quiet', {})
  await request.put('/loud', {}, {}, { invalidates: ['books'] })
  await settled()
  expect(sent).toEqual(['/books/1', 'PUT /quiet', 'PUT /loud', '/books/1'])
})
