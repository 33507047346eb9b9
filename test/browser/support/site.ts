import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { BrowserContext, Page } from 'playwright-core'
import { inject } from 'vitest'
import { serve } from '../../support/server'
import type { Api } from '../../support/server'

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/library.js"></script>'

/** A loopback server with a blank page at `/` that has the library loaded. `reply` answers every other path. */
export function serveSite(reply: Api['reply'] = () => {}): Promise<Api> {
  const script = readFileSync(join(inject('built'), 'library.js'))
  return serve((hit, count) => {
    if (hit.path === '/') return { headers: { 'content-type': 'text/html' }, raw: PAGE }
    if (hit.path === '/library.js')
      return { headers: { 'content-type': 'text/javascript; charset=utf-8' }, raw: script }
    return reply(hit, count)
  })
}

/** A site whose reply to each path is how often that path has been asked for. */
export async function serveCounter(): Promise<Api> {
  const site: Api = await serveSite(({ path }) => ({ body: site.to(path).length }))
  return site
}

export async function openTab(profile: BrowserContext, site: Api): Promise<Page> {
  const tab = await profile.newPage()
  await tab.goto(site.origin)
  return tab
}
