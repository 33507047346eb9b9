import { globalConfig } from '@maxios/core'
import { busy, createAuth, logger } from '@maxios/core/plugins'
import type { Auth, Busy } from '@maxios/core/plugins'
import { session } from '@maxios/demo-models'
import { notify } from './notice'
import { logRequest } from './request-log'

/** In local storage, so the React and Vue demos in two tabs are one session. */
export const auth: Auth = createAuth({
  storage: 'local',
  refresh: ({ refreshToken }) => session.refresh(refreshToken),
  onSignOut: () => notify('Your session has ended. Please sign in again.'),
})

export const activity: Busy = busy()

globalConfig(
  { baseURL: '/api', timeout: 10_000 },
  {
    cache: { type: 'local', ttl: 30_000 },
    retry: 2,
    // The logger is last, so that it sees a request again when `auth` replays it.
    use: [activity, auth, logger({ sink: logRequest })],
  },
)

export function signOut(): void {
  session.signOut(auth.getSnapshot()?.refreshToken)
  auth.clear()
}
