'use server'

import { refresh } from 'next/cache'
import { cookies } from 'next/headers'
import { favourites, SESSION_COOKIE, visitor } from './api'

export async function signIn(form: FormData) {
  const { session } = await visitor.enter(`${form.get('name')}`)
  const jar = await cookies()
  jar.set(SESSION_COOKIE, session, { httpOnly: true, sameSite: 'lax' })
}

export async function signOut() {
  await visitor.leave()
  const jar = await cookies()
  jar.delete(SESSION_COOKIE)
}

export async function clearFavourites() {
  for (const id of await favourites.list()) await favourites.set(id, false)
  refresh()
}
