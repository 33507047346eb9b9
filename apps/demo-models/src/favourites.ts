import type { Chain } from '@maxios/core'
import { addFavourite, listFavourites, removeFavourite } from './generated'

/** The tag that the generated code gives the favourites, for writes elsewhere that change them. */
export const FAVOURITES = '/favourites'

// These come from the API's OpenAPI document, with their types and with what each write refreshes.
export const favourites = {
  list: listFavourites,
  set(id: number, favourite: boolean): Chain<null> {
    const write = favourite ? addFavourite : removeFavourite
    return write(
      { pathParams: { id } },
      {},
      {
        // A retry would hide the rollback that the demo is here to show.
        retry: false,
        // Quick clicks on one star must reach the server in order.
        dedupe: { mode: 'queue', key: () => `favourite ${id}` },
      },
    )
  },
}

export function withFavourite(ids: number[], id: number, favourite: boolean): number[] {
  const others = ids.filter((other) => other !== id)
  return favourite ? [...others, id] : others
}
