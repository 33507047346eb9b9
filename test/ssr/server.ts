import { createClient, globalConfig, prefetch, serialize } from '@maxios/core'
import type { ServerState } from '@maxios/core'
import { renderToString as renderVue } from '@vue/server-renderer'
import ReactServer from 'react-dom/server'
import { createModel, reactApp, vueApp } from './pages'

/** Renders a page for two visitors at once, and then one with no state. It runs in a process of its own. */
export async function renderPages(framework: string, origin: string) {
  if ('window' in globalThis || 'document' in globalThis) throw new Error('The server must have no DOM.')
  const config = { baseURL: `${origin}/internal`, headers: { 'X-Server-Key': 'secret' }, proxy: false as const }
  globalConfig(config, { cache: true })

  const render = async (state?: ServerState) =>
    framework === 'React' ? ReactServer.renderToString(reactApp(state)) : renderVue(vueApp(state))
  const toPage = async (state: ServerState) =>
    `<div id="app">${await render(state)}</div><script type="application/json">${serialize(state)}</script>`

  // One visitor's cookie goes on the request, and the other's on a client of their own.
  const shared = createModel()
  const own = createModel(
    createClient({ ...config, headers: { Cookie: 'secret=second' } }).modulize(
      { baseURL: '/shop' },
      { tags: ['shop'] },
    ),
  )
  const pages = await Promise.all([
    prefetch([shared.me({ headers: { Cookie: 'secret=first' } }), shared.shelf(3)]).then(toPage),
    prefetch([own.me(), own.shelf(3)]).then(toPage),
  ])
  return { pages, withoutState: await render() }
}
