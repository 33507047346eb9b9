// A row of the list has no room for an error, so its writes tell of a failure in a notice.
import type { Chain } from '@maxios/core'
import { describeError } from '@maxios/core/plugins'
import { books, favourites } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import { notify } from './notice'

export const setFavourite = (id: number, favourite: boolean): Chain<null> =>
  favourites
    .set(id, favourite)
    .requestError((error) => notify(`Your change was undone. ${describeError(error).message}`))

export const removeBook = ({ id, title }: Book): Chain<null> =>
  books.remove(id).requestError((error) => notify(`“${title}” was not deleted. ${describeError(error).message}`))
