import type { BrowserContext, Page } from 'playwright-core'

/** Does what Chromium does when the user blocks site data: the mere mention of a storage throws. */
export async function blockStorage(profile: BrowserContext): Promise<void> {
  await profile.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Access is denied for this document.', 'SecurityError')
        },
      })
    }
  })
}

/** Uses up the real quota of `localStorage`, to within a few characters, under keys that are numbers. */
export const fillLocalStorage = (tab: Page): Promise<void> =>
  tab.evaluate(() => {
    for (let size = 2 ** 20; size >= 1;) {
      try {
        localStorage.setItem(`${localStorage.length}`, 'x'.repeat(size))
      } catch {
        size /= 2
      }
    }
  })
