import { createRoute, OpenAPIHono } from '@hono/zod-openapi'
import { streamSSE } from 'hono/streaming'
import type { Book } from '../contract'
import type { Catalogue } from './catalogue'
import { FAILURES } from './describe'
import { BookId } from './schemas'

/** Between two words, in ms: slow enough for a visitor to press Stop. */
const PAUSE = 70

const summarizeBook = createRoute({
  operationId: 'summarizeBook',
  summary: 'What the catalogue knows of a book, in sentences. It goes on after `Last-Event-ID`.',
  method: 'get',
  path: '/books/{id}/summary',
  request: { params: BookId },
  responses: {
    200: { description: 'An event for each word.', content: { 'text/event-stream': { schema: { type: 'string' } } } },
    ...FAILURES,
  },
})

const titlesOf = (books: Book[]): string => new Intl.ListFormat('en-GB').format(books.map(({ title }) => `“${title}”`))

function summaryOf(book: Book, catalogue: readonly Book[]): string {
  const others = catalogue.filter((other) => other !== book)
  const bySameAuthor = others.filter(({ author }) => author === book.author)
  const distance = (other: Book): number => Math.abs(other.year - book.year)
  const nearest = others.sort((a, b) => distance(a) - distance(b)).slice(0, 3)
  const sentences = [`“${book.title}”, by ${book.author}, came out in ${book.year}.`, book.notes]

  if (bySameAuthor.length) sentences.push(`By the same author, the catalogue also has ${titlesOf(bySameAuthor)}.`)
  else sentences.push('The catalogue has nothing else by its author.')
  if (nearest.length) sentences.push(`For more from its time, try ${titlesOf(nearest)}.`)
  return sentences.join(' ')
}

export const summaryRoutes = ({ books, find }: Catalogue): OpenAPIHono =>
  new OpenAPIHono().openapi(summarizeBook, (c) => {
    const words = summaryOf(find(c.req.valid('param').id), books).split(/\s+/)
    const alreadySent = Number(c.req.header('Last-Event-ID')) || 0

    return streamSSE(c, async (stream) => {
      for (const [index, word] of words.entries()) {
        if (stream.aborted) return
        if (index < alreadySent) continue
        await stream.writeSSE({ id: `${index + 1}`, data: `${word} ` })
        await stream.sleep(PAUSE)
      }
    })
  })
