import { signOut } from '@maxios/demo-browser'
import { favourites } from '@maxios/demo-models'
import { useMaxios } from '@maxios/react'
import type { ReactElement } from 'react'

export function AccountMenu(): ReactElement {
  const { data: count } = useMaxios(favourites.list, { select: (ids) => ids.length, refetchOnReconnect: true })

  return (
    <div className="row">
      <span className="muted">Favourites: {count ?? '–'}</span>
      <button onClick={signOut}>Sign out</button>
    </div>
  )
}
