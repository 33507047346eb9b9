// With `prefetch`, a plain `useMaxios` has its data in the HTML too, and a navigation brings the data along.
import { prefetch } from '@maxios/core'
import { MaxiosProvider } from '@maxios/react'
import { Favourites } from '@/components/Favourites'
import { clearFavourites } from '@/lib/actions'
import { favourites } from '@/lib/api'

export default function Page() {
  return (
    <MaxiosProvider state={prefetch([favourites.list()])}>
      <h1>Favourites</h1>
      <Favourites />
      <form action={clearFavourites}>
        <button>Clear</button>
      </form>
    </MaxiosProvider>
  )
}
