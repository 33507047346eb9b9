import { globalConfig } from '@maxios/core'
import { addBookWithCover, books, favourites, visitor } from '@maxios/demo-models'
import { beforeEach, expect, test } from 'vitest'
import { startServer } from '../src/server'

const KIM = { title: 'Kim', author: 'Rudyard Kipling', year: '1901', notes: '' }

let connection: { baseURL: string; headers: Record<string, string> }

beforeEach(async () => {
  const { origin, close } = await startServer()
  const baseURL = `${origin}/api`
  globalConfig({ baseURL })
  connection = { baseURL, headers: { Cookie: `session=${(await visitor.enter('Ada')).session}` } }
  globalConfig(connection)
  return close
})

test('a new book is judged like an edit, and comes first in the list', async () => {
  await expect(books.add({ ...KIM, title: 'Emma' })).rejects.toMatchObject({
    data: { errors: { title: 'Another book has this title.' } },
  })
  await addBookWithCover(KIM, undefined)
  expect((await books.page(1, '')).books[0]).toEqual({ ...KIM, id: 49, year: 1901, cover: null })
})

test('a save leaves alone the fields that it does not name', async () => {
  const before = await books.get(2)
  expect(await books.save(2, { year: '1831' })).toEqual({ ...before, year: 1831 })
})

test('a deleted book leaves the favourites, and its id is not used again', async () => {
  for (const id of [1, 48]) await favourites.set(id, true)
  await books.remove(48)
  expect(await favourites.list()).toEqual([1])
  await expect(books.get(48)).rejects.toMatchObject({ status: 404 })
  expect((await books.add(KIM)).id).toBe(49)
})

test('a summary comes word by word, and goes on after the last event that was seen', async () => {
  globalConfig({ ...connection, headers: { ...connection.headers, 'Last-Event-ID': '1' } })
  const events = []
  for await (const { id, data } of await books.summary(2)) {
    events.push([id, data])
    if (events.length === 2) break
  }
  expect(events).toEqual([
    ['2', 'by '],
    ['3', 'Mary '],
  ])
})
