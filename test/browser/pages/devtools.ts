// A small React app with the devtools. Tests get at its parts through `window.shop`.
import * as core from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { mountDevtools } from '@maxios/devtools'
import { useMaxios, useSuspenseMaxios } from '@maxios/react'
import { createElement as h, Suspense } from 'react'
import { createRoot } from 'react-dom/client'

const auth = createAuth({ refresh: () => request.post('/refresh') })
auth.setTokens({ accessToken: 'good-t0ken', refreshToken: 'refresh-t0ken' })
core.globalConfig({ baseURL: '/api', headers: { 'X-App': 'shop' } }, { use: [auth], retry: 1 })
const request: core.Module = core.modulize()
const books = core.modulize({ baseURL: '/books' }, { tags: ['books'], invalidates: ['books'], cache: true })

const listBooks = () => books.get<{ title: string }[]>()
const getNews = () => request.get<string>('/news')

function Books() {
  const { data, error } = useMaxios(listBooks, { refetchInterval: 600_000 })
  return h('p', { id: 'books' }, error?.message ?? (data ? data.map(({ title }) => title).join(', ') : 'No books yet'))
}

const News = () => h('p', { id: 'news' }, useSuspenseMaxios(getNews).data)

const root = createRoot(document.querySelector('main')!)
root.render(h('div', null, h(Books), h(Suspense, { fallback: 'No news yet' }, h(News))))

const shop = { ...core, auth, request, books, mountDevtools, remove: mountDevtools() }

declare global {
  interface Window {
    shop: typeof shop
  }
}

window.shop = shop
