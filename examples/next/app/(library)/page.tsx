import { Suspense } from 'react'
import { Catalogue } from '@/components/Catalogue'

export default function Page() {
  return (
    <>
      <h1>Books</h1>
      <Suspense fallback={<p>Fetching the books…</p>}>
        <Catalogue />
      </Suspense>
    </>
  )
}
