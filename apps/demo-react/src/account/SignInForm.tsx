import { auth } from '@maxios/demo-browser'
import { DEMO_USER, session } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import { useState } from 'react'
import type { ReactElement, SubmitEvent } from 'react'
import { ErrorNote } from '../common/ErrorNote'
import { TextField } from '../common/TextField'

export function SignInForm(): ReactElement {
  const [username, setUsername] = useState(DEMO_USER.username)
  const [password, setPassword] = useState(DEMO_USER.password)
  const { request: signIn, loading, error } = useMaxios(session.signIn, { auto: false })

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (!loading) signIn({ username, password }).success(auth.setTokens)
  }

  return (
    <form className="sign-in card stack" onSubmit={submit}>
      <h2>Sign in</h2>
      <p className="muted">
        The demo’s one account is filled in: “{DEMO_USER.username}”, with the password “{DEMO_USER.password}”.
      </p>
      <TextField label="Username" autoComplete="username" value={username} onChange={setUsername} />
      <TextField
        label="Password"
        type="password"
        autoComplete="current-password"
        value={password}
        onChange={setPassword}
      />
      <ErrorNote error={error} />
      <button className="primary" aria-disabled={loading}>
        {loading ? 'Signing in…' : 'Sign in'}
      </button>
    </form>
  )
}
