import type { Chain } from '@maxios/core'
import { api } from './api'

/** The tag of the favourites. */
export const FAVOURITES = '/favourites'

const request = api.extend({ baseURL: '/favourites' }, { tags: [FAVOURITES], invalidates: [FAVOURITES] })

export const favourites = {
  /** The ids of the favourite books. */
  list: (): Chain<number[]> => request(),
  set: (id: number, favourite: boolean): Chain<null> =>
    request(
      { method: favourite ? 'put' : 'delete', url: '/:id', pathParams: { id } },
      {
        // A retry would hide the rollback that the demo is here to show.
        retry: false,
        // Quick clicks on one star must reach the server in order.
        dedupe: { mode: 'queue', key: () => `favourite ${id}` },
      },
    ),
}

export function withFavourite(ids: number[], id: number, favourite: boolean): number[] {
  const others = ids.filter((other) => other !== id)
  return favourite ? [...others, id] : others
}
