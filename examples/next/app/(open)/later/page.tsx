import { after, connection } from 'next/server'
import { api } from '@/lib/api'

export default async function Page() {
  await connection()
  // Next gives the `after()` of a page no cookies.
  after(async () => await api.get('/visitor', { params: { from: 'after' } }, { cache: false }))
  return <h1>Thank you</h1>
}
