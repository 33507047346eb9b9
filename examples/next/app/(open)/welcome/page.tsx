// Dynamic with no word about it, because the request of a Server Component takes the visitor's cookies.
import { visitor } from '@/lib/api'

export default async function Page() {
  const who = await visitor.get()
  return <h1>{`Welcome, ${who?.name ?? 'stranger'}`}</h1>
}
