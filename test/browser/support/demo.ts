import { join } from 'node:path'
import type { BrowserContext, Page } from 'playwright-core'
import { expect, inject, onTestFinished } from 'vitest'
import type { Mode } from '../../../apps/demo-api/src/contract'
import { startServer } from '../../../apps/demo-api/src/server'

export const FRAMEWORKS = ['react', 'vue'] as const

export type Framework = (typeof FRAMEWORKS)[number]

/** Serves both demos on fresh data for the length of the current test. Tokens expire only when a test says so. */
export async function serveDemos(): Promise<string> {
  const sites = Object.fromEntries(FRAMEWORKS.map((name) => [name, join(inject('built'), name)]))
  const { origin, close } = await startServer({ sites, tokenLife: 3600 })
  onTestFinished(close)
  return origin
}

/** A demo in a new tab, by the roles and labels under which a visitor finds its parts. */
export async function openDemo(profile: BrowserContext, origin: string, framework: Framework) {
  const page: Page = await profile.newPage()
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
    /** The request panel, oldest first, as lines like `GET /books/1 try 2 200`. */
    sent: () =>
      page
        .getByRole('list', { name: 'Requests sent' })
        .getByRole('listitem')
        .evaluateAll((rows) =>
          rows.reverse().map((row) =>
            [...row.children]
              .slice(0, 3)
              .map((cell) => cell.textContent.trim())
              .join(' '),
          ),
        ),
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
