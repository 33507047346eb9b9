'use client'

import { useSuspenseMaxios } from '@maxios/react'
import { api } from '@/lib/api'
import type { CatalogueSize } from '@/lib/api'

const getSize = () => api.get<CatalogueSize>('/books/count', {}, { public: true, tags: ['books'] })

export function Size() {
  const { data: size } = useSuspenseMaxios(getSize)
  return <footer>{`The library has ${size.books} books.`}</footer>
}
