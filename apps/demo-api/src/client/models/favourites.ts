import { modulize } from '@maxios/core'
import type { Chain } from '@maxios/core'
import { describeError } from '@maxios/core/plugins'
import { notify } from '../notice'

const request = modulize(
  { baseURL: '/favourites' },
  { tags: ['favourites'], invalidates: ['favourites'], cache: { type: 'local', ttl: 30_000 } },
)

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
        requestError: (error) => notify(`Your change was undone. ${describeError(error).message}`),
      },
    ),
}

export function withFavourite(ids: number[], id: number, favourite: boolean): number[] {
  const others = ids.filter((other) => other !== id)
  return favourite ? [...others, id] : others
}
