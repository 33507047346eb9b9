import { chromium, firefox } from 'playwright-core'
import type { Browser, BrowserContext, BrowserContextOptions } from 'playwright-core'
import { afterAll, afterEach, beforeAll, beforeEach, expect, inject } from 'vitest'
import { findBrowser } from './find-browser'
import type { BrowserName } from './find-browser'

declare module 'vitest' {
  interface ProvidedContext {
    browser: BrowserName
  }
}

/** For a test that only Chromium can run: `test.skipIf(inFirefox)`. For a whole file, name it `*.chromium.test.ts`. */
export const inFirefox = inject('browser') === 'firefox'

/** Without these, Chromium calls its maker's servers at every start. */
const OFF_THE_NETWORK = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
]

/** Chromium itself logs every failed request, and these tests cause many on purpose. */
const FAILED_REQUEST = /^Failed to load resource: /

/** By default Firefox may stop a listener halfway as its tab closes, whatever is in it, and tests of that would be a race. */
const FIREFOX_SETTINGS = { 'dom.abort_script_on_child_shutdown': false }

/** This test asks the driver whether a request was a beacon, which WebDriver BiDi does not say. */
const NOT_IN_FIREFOX = 'a bare POST goes by sendBeacon, and ends without waiting for the server'

function launch(): Promise<Browser> {
  const executablePath = findBrowser(inject('browser'))
  // On this channel Playwright speaks WebDriver BiDi, and so needs no Firefox build of its own.
  if (inFirefox) return firefox.launch({ executablePath, channel: 'moz-firefox', firefoxUserPrefs: FIREFOX_SETTINGS })
  return chromium.launch({ executablePath, args: ['--disable-gpu', ...OFF_THE_NETWORK] })
}

/**
 * Runs the browser for a test file, and returns the way to open a profile in it, whose tabs share their storage.
 * A test fails if any of its tabs leaves an error uncaught, or logs an error or a warning.
 */
export function useBrowser(): (options?: BrowserContextOptions) => Promise<BrowserContext> {
  let browser: Browser
  const complaints: string[] = []

  beforeAll(async () => {
    browser = await launch()
  })
  beforeEach(({ task, skip }) => skip(inFirefox && task.name === NOT_IN_FIREFOX))
  afterEach(async () => {
    await Promise.all(browser.contexts().map((profile) => profile.close()))
    expect(complaints.splice(0)).toEqual([])
  })
  afterAll(() => browser?.close())

  return async (options) => {
    const profile = await browser.newContext(options)
    profile.setDefaultTimeout(20_000)
    profile.on('weberror', (event) => complaints.push(`uncaught: ${event.error().stack}`))
    profile.on('console', (message) => {
      const serious = message.type() === 'error' || message.type() === 'warning'
      if (serious && !FAILED_REQUEST.test(message.text())) complaints.push(`${message.type()}: ${message.text()}`)
    })
    return profile
  }
}

/** Another name for `useBrowser`. It too runs Firefox in the `firefox` project. */
export const useChromium = useBrowser
