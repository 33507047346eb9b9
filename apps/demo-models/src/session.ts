import type { Chain } from '@maxios/core'
import { api } from './api'
import type { Credentials, SessionTokens } from './contract'

const request = api.extend({ baseURL: '/session' }, { meta: { auth: false } })

export const session = {
  signIn: (credentials: Credentials): Chain<SessionTokens> => request.post('/sign-in', credentials),
  refresh: (refreshToken?: string): Chain<SessionTokens> => request.post('/refresh', { refreshToken }),
  signOut: (refreshToken?: string): Chain<null> => request.post('/sign-out', { refreshToken }),
}
