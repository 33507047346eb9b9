'use client'

import { useSuspenseMaxios } from '@maxios/react'
import { books } from '@/lib/api'
import { Star } from './Star'

export function Details({ id }: { id: number }) {
  const { data: book } = useSuspenseMaxios(books.get, { args: [id] })
  return (
    <article>
      <Star id={id} /> {book.author}, {book.year}
      <p>{book.notes}</p>
    </article>
  )
}
