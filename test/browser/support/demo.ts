import { join } from 'node:path'
import type { BrowserContext, Page, Request } from 'playwright-core'
import { expect, inject, onTestFinished } from 'vitest'
import type { Mode } from '../../../apps/demo-api/src/contract'
import { startServer } from '../../../apps/demo-api/src/server'
import { deferred } from '../../support/time'

export const FRAMEWORKS = ['react', 'vue'] as const

export type Framework = (typeof FRAMEWORKS)[number]

/** Serves both demos on fresh data for the length of the current test. Tokens expire only when a test says so. */
export async function serveDemos(): Promise<string> {
  const sites = Object.fromEntries(FRAMEWORKS.map((name) => [name, join(inject('built'), name)]))
  const { origin, close } = await startServer({ sites, tokenLife: 3600 })
  onTestFinished(close)
  return origin
}

/** Notes the page's calls to the API as the browser sees them, but for the demo's own switches and the images. */
function recordRequests(page: Page): string[] {
  const lines: string[] = []
  function note(request: Request, outcome: number | string): void {
    const path = request.url().match(/\/api(\/(?!controls|covers).*)/)?.[1]
    if (path) lines.push(`${request.method()} ${path} ${outcome}`)
  }
  page.on('response', (response) => note(response.request(), response.status()))
  page.on('requestfailed', (request) => {
    note(request, request.failure()?.errorText === 'net::ERR_ABORTED' ? 'aborted' : 'no reply')
  })
  return lines
}

/** Keeps matching requests from leaving until the result is called, so that a passing state can be checked. */
export async function hold(page: Page, url: string | RegExp): Promise<() => void> {
  const gate = deferred()
  await page.route(url, (route) => gate.promise.then(() => route.continue()))
  return gate.resolve
}

/** A demo in a new tab, by the roles and labels under which a visitor finds its parts. */
export async function openDemo(profile: BrowserContext, origin: string, framework: Framework) {
  const page: Page = await profile.newPage()
  const lines = recordRequests(page)
  await page.goto(`${origin}/${framework}/`)
  const list = page.getByRole('region', { name: 'Catalogue' })
  const pane = page.getByRole('region', { name: 'Chosen book' })
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const entry = (title: string) => list.getByRole('button', { name: new RegExp(`^${title}`) })
  const star = (title: string, within = list) => within.getByRole('button', { name: `Favourite: ${title}` })
  const field = (label: string) => page.getByLabel(label, { exact: true })

  return {
    page,
    list,
    pane,
    button,
    entry,
    star,
    field,
    titles: () => list.locator('li strong').allTextContents(),
    /** What the tab has sent, by the order of the replies, as lines like `GET /books/1 200`. */
    sent: async () => [...lines],
    forgetSent: () => void lines.splice(0),
    async signIn() {
      await button('Sign in').click()
      await list.getByText('Showing 12 of 48').waitFor()
      await page.getByText('Favourites: 0').waitFor()
    },
    async choose(title: string) {
      await entry(title).click()
      await pane.getByRole('heading', { name: title }).waitFor()
    },
    switchTo: (mode: Mode) => page.getByRole('radio', { name: mode }).check(),
    /** Changes the API behind the demo's back, so that nothing is reloaded. */
    async control(method: string, path: string, body?: unknown) {
      const response = await fetch(`${origin}/api/controls/${path}`, { method, body: JSON.stringify(body) })
      expect(await response.json()).toMatchObject({ code: 0 })
    },
  }
}
