import { globalConfig } from '@maxios/core'
import { api, books, favourites, visitor } from '@maxios/demo-models'
import { expect, onTestFinished, test } from 'vitest'
import { startServer } from '../src/server'

/** A fresh API for the models, which are imported here with no browser. */
async function start() {
  const { origin, close } = await startServer()
  onTestFinished(close)
  globalConfig({ baseURL: `${origin}/api` })
}

const withCookie = (session: string) => api.extend({ headers: { Cookie: `theme=dark; session=${session}` } })

test('thirty visitors at once each have their own name and favourites', async () => {
  await start()
  const ids = Array.from({ length: 30 }, (_, i) => i + 1)
  const seen = await Promise.all(
    ids.map(async (id) => {
      const request = withCookie((await visitor.enter(`Visitor ${id}`)).session)
      await request.put(`/favourites/${id}`)
      return [await request.get('/visitor'), await request.get('/favourites')]
    }),
  )
  expect(seen).toEqual(ids.map((id) => [{ name: `Visitor ${id}` }, [id]]))
})

test('without a live cookie, only the count of the books can be read', async () => {
  await start()
  const request = withCookie((await visitor.enter('Ada')).session)
  await request.delete('/visitor')
  await expect(request.get('/books')).rejects.toMatchObject({ status: 401 })
  await expect(favourites.list()).rejects.toMatchObject({ status: 401 })
  expect(await visitor.get()).toBeNull()
  expect(await books.count()).toEqual({ books: 48 })
})

test('the API lists the requests that it got, and whose they were', async () => {
  await start()
  const { session } = await visitor.enter('Ada')
  await api.delete('/controls/requests')
  await withCookie(session).get('/books', { params: { page: 2 } })
  await books.count()
  expect(await api.get('/controls/requests')).toEqual([
    { method: 'GET', path: '/books?page=2', visitor: 'Ada' },
    { method: 'GET', path: '/books/count', visitor: null },
  ])
})
