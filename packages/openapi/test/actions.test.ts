import { globalConfig } from '@maxios/core'
import { expect, test } from 'vitest'
import { connect, openapi, project } from './support'

/** A document with these operations, each given as `GET /path` and named by its place in the list. */
function documentOf(operations: string[]) {
  const paths: Record<string, object> = {}
  for (const [index, operation] of operations.entries()) {
    const [method, path] = operation.split(' ') as [string, string]
    paths[path] = { ...paths[path], [method.toLowerCase()]: { operationId: `op${index}` } }
  }
  return openapi(paths)
}

/** Checks which cached reads each write makes stale. Every read is made for the ids 7 and 8, and every write for 7. */
async function expectStale(reads: string[], staleAfter: Record<string, string[]>) {
  const writes = Object.keys(staleAfter)
  const { api, server } = await connect(documentOf([...writes, ...reads.map((path) => `GET ${path}`)]))
  globalConfig({ baseURL: server.origin }, { cache: true })
  const call = (index: number, id: number) => api[`op${index}`]({ pathParams: { id, key: id } })
  const readAll = () => Promise.all(reads.flatMap((_, index) => [7, 8].map((id) => call(writes.length + index, id))))
  await readAll()
  for (const [index, write] of writes.entries()) {
    await call(index, 7)
    server.hits.length = 0
    await readAll()
    expect(new Set(server.hits.map(({ url }) => url)), write).toEqual(new Set(staleAfter[write]))
  }
}

test('an action refreshes all below its parent', async () => {
  const users = ['/api/user/list', '/api/user/detail/7', '/api/user/detail/8']
  await expectStale(['/api/user/list', '/api/user/detail/{id}', '/api/role/list', '/api/role/{id}/rights'], {
    'POST /api/user/update': users,
    'PUT /api/user/rename/': users,
    'POST /api/user:import': users,
    'DELETE /api/user/delete/{id}': users,
    'POST /api/role/{id}/grant': ['/api/role/list', '/api/role/7/rights'],
    'POST /api/mail/send': [],
  })
})

test('an action beside the items refreshes each item, and a POST to the list does not', async () => {
  await expectStale(['/books', '/books/{id}'], {
    'PUT /books/bulk': ['/books', '/books/7', '/books/8'],
    'POST /books': ['/books'],
    'DELETE /books/{id}': ['/books', '/books/7'],
  })
})

test.each([
  ['', 'POST /login'],
  ['/api', 'POST /api/login'],
  ['/api/v1', 'POST /api/v1/login'],
  ['/api/v1', 'DELETE /api/v1/sessions/{id}'],
  ['/tenants/{key}', 'POST /tenants/{key}/login'],
])('below the base path "%s", %s refreshes nothing', async (base, write) => {
  await expectStale([`${base}/books`, `${base}/loans/{id}`], { [write]: [] })
})

test('a last segment that is read is no action', async () => {
  await expectStale(['/shop/hours', '/shop/name', '/shop/orders/{id}', '/health'], {
    'PUT /shop/hours': ['/shop/hours'],
    'POST /shop/orders': [],
  })
})

test('a look-up by another key is a view of its list', async () => {
  const bySlug = [7, 8].flatMap((id) => [`/books/by-slug/${id}`, `/books/by-slug/${id}/reviews`])
  const reads = ['/books/by-slug/{key}', '/books/by-slug/{key}/reviews', '/loans/by-code/{key}']
  await expectStale([...reads, '/books/genres', '/books/genres/{id}', '/books/{id}/notes/{key}'], {
    'PUT /books/{id}': [...bySlug, '/books/genres', '/books/7/notes/7'],
    'POST /books': [...bySlug, '/books/genres'],
    'POST /loans': ['/loans/by-code/7', '/loans/by-code/8'],
  })
})

test('an index of the API makes no resource a view', async () => {
  await expectStale(['/api', '/api/books/{id}', '/api/loans/{id}'], { 'PUT /api/loans/{id}': ['/api', '/api/loans/7'] })
})

test('the command counts the writes that refresh nothing, and lists them', async () => {
  const reads = ['GET /books/{id}', 'GET /user/list']
  const writes = ['POST /books', 'PUT /books/{id}', 'POST /user/add', 'POST /log\u001bin', 'TRACE /echo']
  const folder = project({ 'a.json': documentOf([...reads, ...writes]) })
  const adviceFor = async (...flags: string[]) => (await folder.generate('a.json', ...flags)).out.split('\n').slice(1)

  expect(await adviceFor()).toEqual(['2 of 4 writes refresh nothing. Run with --verbose for the list.'])
  expect(await adviceFor('--check', '--verbose')).toEqual([
    expect.stringContaining('2 of 4 writes refresh nothing.'),
    '  POST /books (op2)',
    '  POST /log\\u001bin (op5)',
  ])
  expect(await adviceFor('--only', '/user')).toEqual([])
  expect(await adviceFor('--only', '/user', '--verbose')).toEqual(['Every write refreshes a read.'])
})
