import { once } from 'node:events'
import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { findBrowser } from '../../../test/browser/support/find-browser'
import { launch } from '../scripts/launch.mjs'

export const isDevelopment = import.meta.env.MODE === 'development'

/** Without the last two, Chromium calls its maker's servers at every start. */
const CHROMIUM_ARGS = ['--disable-gpu', '--disable-background-networking', '--disable-component-update']

/** The app as it was last built, or its dev server, with an API and a browser. */
export async function startSite() {
  const { api, next } = await launch(
    [isDevelopment ? 'dev' : 'start', '--hostname', '127.0.0.1', '--port', '0'],
    'pipe',
  )
  let log = ''
  const origin = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      log += chunk
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(log)
      if (address && log.includes('Ready')) resolve(address[0])
    }
    next.stdout.on('data', read)
    next.stderr.on('data', read)
    next.on('exit', () => reject(new Error(log)))
  })
  const browser = await chromium.launch({ executablePath: findBrowser('chromium'), args: CHROMIUM_ARGS })

  /** Calls the API past the app. */
  async function call(method: string, path: string, { body, session }: { body?: object; session?: string } = {}) {
    const headers = { 'Content-Type': 'application/json', Cookie: session ? `session=${session}` : '' }
    const response = await fetch(`${api.origin}/api${path}`, { method, headers, body: JSON.stringify(body) })
    const { code, msg, data } = await response.json()
    if (code !== 0) throw new Error(`${method} ${path}: ${msg}`)
    return data
  }

  async function requests(): Promise<string[]> {
    const received: Record<string, string>[] = await call('GET', '/controls/requests')
    return received.map(({ method, path, visitor }) => `${method} ${path} for ${visitor}`).sort()
  }

  return {
    origin,
    call,
    log: () => log,

    /** Makes a visitor with one favourite, and gives the value of their cookie. */
    async enter(name: string, favourite: number): Promise<string> {
      const { session } = await call('POST', '/visitor', { body: { name } })
      await call('PUT', `/favourites/${favourite}`, { session })
      return session
    },

    /** What the API has received since this was last asked, sorted. */
    async takeRequests(): Promise<string[]> {
      const taken = await requests()
      await call('DELETE', '/controls/requests')
      return taken
    },

    /** The same, but it forgets none. Poll this one: `takeRequests` loses a request that arrives while it runs. */
    requests,

    fetchPage: (path: string, session?: string) =>
      fetch(origin + path, { headers: { Cookie: session ? `session=${session}` : '' }, redirect: 'manual' }),

    /** Opens a page. Unless the test `allows` it, any warning or error in the browser fails the test. */
    async open(path: string, session?: string, allows?: RegExp) {
      const context = await browser.newContext()
      const page = await context.newPage()
      const complaints: string[] = []
      page.setDefaultTimeout(90_000)
      page.on('pageerror', (error) => complaints.push(error.message))
      page.on('console', (message) => {
        // Chromium asks for an icon whenever Next is between the metadata of two pages.
        if (message.location().url.endsWith('/favicon.ico')) return
        if (/warning|error/.test(message.type())) complaints.push(message.text())
      })
      onTestFinished(async () => {
        await context.close()
        expect(complaints.filter((text) => !allows?.test(text))).toEqual([])
      })
      if (session) await context.addCookies([{ name: 'session', value: session, url: origin, httpOnly: true }])
      await page.goto(origin + path)

      /** Waits until React has taken over every control, and the page has gone quiet. */
      async function settled() {
        await page.waitForFunction(() =>
          [...document.querySelectorAll('button, footer, main p')].every((element) => Object.keys(element).length > 0),
        )
        await page.waitForLoadState('networkidle')
      }
      const shows = (selector: string, text: string) =>
        expect.poll(async () => (await page.locator(selector).allInnerTexts()).join()).toContain(text)
      const click = (name: string) => page.getByRole('button', { name, exact: true }).click()
      const follow = (name: string) => page.getByRole('link', { name, exact: true }).click()
      const stars = () =>
        page.locator('[aria-pressed=true]').evaluateAll((all) => all.map((star) => star.getAttribute('aria-label')))
      return { page, settled, shows, click, follow, stars }
    },

    async stop() {
      await browser.close()
      next.kill()
      await once(next, 'exit')
    },
  }
}
