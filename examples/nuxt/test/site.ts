import { once } from 'node:events'
import { createServer } from 'node:http'
import type { RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, vi } from 'vitest'
import { findBrowser } from '../../../test/browser/support/find-browser'
import { launch } from '../scripts/launch.mjs'

export const isDevelopment = import.meta.env.MODE === 'development'

/** Without the last two, Chromium calls its maker's servers at every start. */
const CHROMIUM_ARGS = ['--disable-gpu', '--disable-background-networking', '--disable-component-update']

async function listen(listener?: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  return { port, origin: `http://127.0.0.1:${port}`, close: () => new Promise((done) => server.close(done)) }
}

const cookieOf = (session?: string) => (session ? { Cookie: `session=${session}` } : {})

/** The app as it was last built, or its dev server, with an API, a partner and a browser. */
export async function startSite() {
  const partnerCookies: (string | undefined)[] = []
  const partner = await listen((request, response) => {
    partnerCookies.push(request.headers.cookie)
    response.setHeader('Content-Type', 'application/json').end('{"code":0,"data":null}')
  })
  // Nitro takes port 0 for no port.
  const { origin, port, close } = await listen()
  await close()
  const env = { PORT: port, NUXT_PUBLIC_PARTNER_ORIGIN: partner.origin }
  const { api, nuxt } = await launch(isDevelopment ? 'dev' : 'serve', { stdio: 'pipe', env })
  let log = ''
  for (const output of [nuxt.stdout, nuxt.stderr]) output.on('data', (chunk: Buffer) => (log += chunk))

  const fetchPage = (path: string, session?: string) =>
    fetch(origin + path, { headers: cookieOf(session), redirect: 'manual' })
  try {
    await vi.waitFor(async () => expect((await fetchPage('/whoami')).status).toBe(200), {
      timeout: isDevelopment ? 240_000 : 60_000,
      interval: 500,
    })
  } catch (cause) {
    nuxt.kill()
    throw new Error(`The app did not start:\n${log}`, { cause })
  }
  const browser = await chromium.launch({ executablePath: findBrowser('chromium'), args: CHROMIUM_ARGS })

  /** Calls the API past the app. */
  async function call(method: string, path: string, { body, session }: { body?: object; session?: string } = {}) {
    const headers = { 'Content-Type': 'application/json', ...cookieOf(session) }
    const response = await fetch(`${api.origin}/api${path}`, { method, headers, body: JSON.stringify(body) })
    const { code, msg, data } = await response.json()
    if (code !== 0) throw new Error(`${method} ${path}: ${msg}`)
    return data
  }

  /** Opens a page, and waits until it has hydrated. Unless the test `allows` it, a warning or an error fails the test. */
  async function open(path: string, session?: string, allows?: RegExp) {
    const context = await browser.newContext()
    const page = await context.newPage()
    const complaints: string[] = []
    /** What the browser itself has asked of the API. */
    const sent: string[] = []
    page.setDefaultTimeout(120_000)
    page.on('pageerror', (error) => complaints.push(error.message))
    page.on('console', (message) => /warning|error/.test(message.type()) && complaints.push(message.text()))
    page.on('request', (request) => {
      if (request.url().startsWith(`${origin}/api/`)) sent.push(request.url().slice(`${origin}/api`.length))
    })
    onTestFinished(async () => {
      await context.close()
      expect(complaints.filter((text) => !allows?.test(text))).toEqual([])
    })
    if (session) await context.addCookies([{ name: 'session', value: session, url: origin, httpOnly: true }])
    await page.goto(origin + path)
    await page.waitForFunction('window.useNuxtApp?.().isHydrating === false')
    await page.waitForLoadState('networkidle')

    return {
      page,
      sent,
      shows: (selector: string, text: string) =>
        expect.poll(async () => (await page.locator(selector).allInnerTexts()).join()).toContain(text),
      click: (name: string) => page.getByRole('button', { name, exact: true }).click(),
      follow: (name: string) => page.getByRole('link', { name, exact: true }).click(),
      stars: () => page.locator('[aria-pressed=true]').evaluateAll((all) => all.map((star) => star.ariaLabel)),
    }
  }

  return {
    call,
    open,
    fetchPage,
    partnerCookies,
    html: async (path: string, session?: string) => (await fetchPage(path, session)).text(),
    /** What the server has printed since this was last asked. */
    takeLog() {
      const taken = log
      log = ''
      return taken
    },
    /** What the API has received since this was last asked, sorted. */
    async takeRequests(): Promise<string[]> {
      const requests: Record<string, string>[] = await call('GET', '/controls/requests')
      await call('DELETE', '/controls/requests')
      return requests.map(({ path, visitor }) => `${path} for ${visitor}`).sort()
    },
    /** Makes a visitor with one favourite, and gives the value of their cookie. */
    async enter(name: string, favourite: number): Promise<string> {
      const { session } = await call('POST', '/visitor', { body: { name } })
      await call('PUT', `/favourites/${favourite}`, { session })
      return session
    },
    async stop() {
      await browser.close()
      nuxt.kill()
      await Promise.all([once(nuxt, 'exit'), partner.close()])
    },
  }
}
