import type { Chain } from '@maxios/core'
import { describeError } from '@maxios/core/plugins'
import { api, FAVOURITES } from '@maxios/demo-models'
import type { Mode } from '@maxios/demo-models'
import { notify } from './notice'

// These are the demo's own switches, so they need no token and show no busy bar. Each reloads the data, for its effect to show at once.
const request = api.extend(
  { baseURL: '/controls' },
  { meta: { auth: false, busy: false }, tags: ['controls'], cache: false },
)

const change = request.extend(
  {},
  {
    invalidates: ['controls', 'books', FAVOURITES],
    requestError: (error) => notify(describeError(error).message),
  },
)

export const controls = {
  mode: (): Chain<Mode> => request.get('/mode'),
  setMode: (mode: Mode): Chain<Mode> => change.put('/mode', { mode }),
  expireTokens: (): Chain<null> => change.post('/expire-tokens'),
}
