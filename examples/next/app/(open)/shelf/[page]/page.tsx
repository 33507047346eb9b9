// Static, since `generateStaticParams` gets no cookies and the page's own request is public.
import { api } from '@/lib/api'
import type { CatalogueSize } from '@/lib/api'

const BOOKS_ON_A_SHELF = 24

export async function generateStaticParams() {
  const { books } = await api.get<CatalogueSize>('/books/count')
  return Array.from({ length: Math.ceil(books / BOOKS_ON_A_SHELF) }, (_, index) => ({ page: `${index + 1}` }))
}

export default async function Page({ params }: { params: Promise<{ page: string }> }) {
  const { books } = await api.get<CatalogueSize>('/books/count', {}, { public: true })
  return <h1>{`Shelf ${(await params).page} of ${Math.ceil(books / BOOKS_ON_A_SHELF)}`}</h1>
}
