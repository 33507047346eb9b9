import type { Chain } from '@maxios/core'
import { describeError } from '@maxios/core/plugins'
import { favourites } from '@maxios/demo-models'
import { notify } from './notice'

/** A star has no room for an error, so a failure is told in a notice. */
export const setFavourite = (id: number, favourite: boolean): Chain<null> =>
  favourites
    .set(id, favourite)
    .requestError((error) => notify(`Your change was undone. ${describeError(error).message}`))
