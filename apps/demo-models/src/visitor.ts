import type { Chain } from '@maxios/core'
import { api } from './api'
import type { Visit, Visitor } from './contract'
import { FAVOURITES } from './favourites'

const request = api.extend({ baseURL: '/visitor' }, { tags: ['visitor'], invalidates: ['visitor', FAVOURITES] })

/** Signing in by cookie, for pages that a server renders. */
export const visitor = {
  /** Whose cookie the request carried, or `null`. */
  get: (): Chain<Visitor | null> => request(),
  enter: (name: string): Chain<Visit> => request.post('', { name }),
  leave: (): Chain<null> => request.delete(''),
}
