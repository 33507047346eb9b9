import { notFound } from 'next/navigation'
import { connection } from 'next/server'
import { setTimeout as sleep } from 'node:timers/promises'
import { WAYS } from '@/lib/ways'

export default async function Page({ params }: { params: Promise<{ way: string }> }) {
  const ask = WAYS[(await params).way] ?? notFound()
  await connection()
  // Other visitors arrive while a page waits, as it would for its first request.
  await sleep(50)
  const who = await ask()
  return <h1>{`Hello, ${who?.name ?? 'stranger'}`}</h1>
}
