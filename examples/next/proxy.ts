import { NextResponse } from 'next/server'
import type { NextRequest } from 'next/server'

/** Hands the browser's requests on to the API, and gives the library's pages a Content Security Policy. */
export function proxy(request: NextRequest) {
  const { pathname, search } = request.nextUrl
  if (pathname.startsWith('/api/')) return NextResponse.rewrite(process.env.API_ORIGIN + pathname + search)

  const nonce = btoa(crypto.randomUUID())
  const forDevelopment = process.env.NODE_ENV === 'development' ? " 'unsafe-eval'" : ''
  const policy = `script-src 'nonce-${nonce}' 'strict-dynamic'${forDevelopment}`
  const headers = new Headers(request.headers)
  headers.set('X-Nonce', nonce)
  headers.set('Content-Security-Policy', policy)
  return NextResponse.next({ request: { headers }, headers: { 'Content-Security-Policy': policy } })
}

export const config = { matcher: ['/api/:path*', '/', '/books/:id', '/favourites', '/sign-in'] }
