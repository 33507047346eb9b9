// The metadata, the page and its client component all read the book. The API gets one request.
import { Suspense } from 'react'
import { Details } from '@/components/Details'
import { books } from '@/lib/api'

interface Props {
  params: Promise<{ id: string }>
}

export async function generateMetadata({ params }: Props) {
  const { title } = await books.get(Number((await params).id))
  return { title }
}

export default async function Page({ params }: Props) {
  const { id, title } = await books.get(Number((await params).id))
  return (
    <>
      <h1>{title}</h1>
      <Suspense>
        <Details id={id} />
      </Suspense>
    </>
  )
}
