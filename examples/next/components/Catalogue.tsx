'use client'

import { useSuspenseMaxios } from '@maxios/react'
import Link from 'next/link'
import { books } from '@/lib/api'
import { Star } from './Star'

export function Catalogue() {
  const { data: page } = useSuspenseMaxios(books.page, { args: [1, ''] })
  return (
    <ul>
      {page.books.map(({ id, title }) => (
        <li key={id}>
          <Star id={id} />{' '}
          <Link href={`/books/${id}`} prefetch={false}>
            {title}
          </Link>
        </li>
      ))}
    </ul>
  )
}
