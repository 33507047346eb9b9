'use client'

import { useSuspenseMaxios } from '@maxios/react'
import { signIn, signOut } from '@/lib/actions'
import { visitor } from '@/lib/api'

export function Account() {
  const { data: who } = useSuspenseMaxios(visitor.get)
  return (
    <form action={signIn}>
      <output>{who ? `Signed in as ${who.name}.` : 'Signed out.'}</output>
      <input name="name" aria-label="Name" placeholder="Name" required />
      <button>Sign in</button>
      {who && (
        <button formAction={signOut} formNoValidate>
          Sign out
        </button>
      )}
    </form>
  )
}
