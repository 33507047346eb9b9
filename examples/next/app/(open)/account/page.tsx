// Under Cache Components, a hook loads on the server only if a Server Component has made its page dynamic.
import { connection } from 'next/server'
import { Account } from '@/components/Account'
import { Size } from '@/components/Size'

export default async function Page() {
  await connection()
  return (
    <>
      <Account />
      <Size />
    </>
  )
}
