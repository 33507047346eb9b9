// A nonce makes every page below it dynamic, so the pages that may be static have a root layout of their own.
import { MaxiosProvider } from '@maxios/next'
import Link from 'next/link'
import { Suspense } from 'react'
import type { ReactNode } from 'react'
import { Size } from '@/components/Size'
import '../style.css'

export const metadata = { title: 'About the library', icons: 'data:,' }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <MaxiosProvider>
          <nav>
            <a href="/">Books</a>
            <Link href="/about">About</Link>
            <Link href="/hello">Hello</Link>
            <Link href="/welcome">Welcome</Link>
          </nav>
          <main>
            <Suspense>{children}</Suspense>
          </main>
          <Suspense>
            <Size />
          </Suspense>
        </MaxiosProvider>
      </body>
    </html>
  )
}
