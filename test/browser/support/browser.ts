import { chromium } from 'playwright-core'
import type { Browser, BrowserContext, BrowserContextOptions } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest'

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

/**
 * Runs Chromium for a test file, and returns the way to open a profile in it, whose tabs share their storage.
 * A test fails if any of its tabs leaves an error uncaught, or logs an error or a warning.
 */
export function useChromium(): (options?: BrowserContextOptions) => Promise<BrowserContext> {
  let browser: Browser
  const complaints: string[] = []

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: inject('chromium'), args: ['--disable-gpu', ...OFF_THE_NETWORK] })
  })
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
