import { MaxiosProvider } from '@maxios/next'
import { headers } from 'next/headers'
import Link from 'next/link'
import { Suspense } from 'react'
import type { ReactNode } from 'react'
import { Account } from '@/components/Account'
import { Refresh } from '@/components/Refresh'
import '../style.css'

export const metadata = { title: 'Library', icons: 'data:,' }

export default async function Layout({ children }: { children: ReactNode }) {
  const nonce = (await headers()).get('X-Nonce') ?? undefined
  return (
    <html lang="en">
      <body>
        <MaxiosProvider nonce={nonce}>
          <header>
            <nav>
              <Link href="/">Books</Link>
              <Link href="/favourites">Favourites</Link>
              <a href="/about">About</a>
            </nav>
            <Refresh />
            <Suspense>
              <Account />
            </Suspense>
          </header>
          <main>{children}</main>
        </MaxiosProvider>
      </body>
    </html>
  )
}
