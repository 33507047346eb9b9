import { createAuth } from '@maxios/core/plugins'
import { createBackend } from './backend'

/** A backend at which Alice is signed in. It answers each request with its Authorization header. */
export async function signedIn() {
  const auth = createAuth({ refresh: () => {} })
  auth.setTokens({ accessToken: 'alice' })
  const backend = await createBackend({ use: [auth] })
  backend.reply = (hit) => ({ body: `${hit.headers.authorization}` })
  return { auth, ...backend }
}
