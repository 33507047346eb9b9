import { setFavourite } from '@maxios/demo-browser'
import { favourites, withFavourite } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import type { ReactElement } from 'react'

/** Every star asks for the favourites itself. They share one request, and a change to one shows in all. */
export function FavouriteStar({ book: { id, title } }: { book: Book }): ReactElement {
  const { data: starred, mutate } = useMaxios(favourites.list, {
    select: (ids) => ids.includes(id),
    refetchOnReconnect: true,
  })

  function toggle(): void {
    mutate((ids) => withFavourite(ids, id, !starred), setFavourite(id, !starred))
  }

  return (
    <button
      className="star"
      aria-label={`Favourite: ${title}`}
      aria-pressed={!!starred}
      disabled={starred === undefined}
      onClick={toggle}
    >
      {starred ? '★' : '☆'}
    </button>
  )
}
