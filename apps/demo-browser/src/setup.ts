import { globalConfig } from '@maxios/core'
import { busy, createAuth } from '@maxios/core/plugins'
import type { Auth, Busy } from '@maxios/core/plugins'
import { session } from '@maxios/demo-models'
// An app would import '@maxios/devtools', which a production build leaves out. The demos are there to be looked into.
import { mountDevtools } from '@maxios/devtools/production'
import { dismissNotice, notify } from './notice'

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
    // Nothing changes a result in place, so all the components that show one can share it.
    immutable: true,
    use: [activity, auth, dismissNotice],
  },
)

mountDevtools()

export function signOut(): void {
  session.signOut(auth.getSnapshot()?.refreshToken)
  auth.clear()
}
