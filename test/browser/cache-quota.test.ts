import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { useChromium } from './support/browser'
import { openTab, serveCounter } from './support/site'
import { fillLocalStorage } from './support/storage'

const openProfile = useChromium()

/** Reads the ids in turn, each with a body of `size` characters, and gives those that the cache could not answer. */
const missesOf = (tab: Page, ids: number[], size: number) =>
  tab.evaluate(
    async ([ids, size]) => {
      const misses: number[] = []
      for (const id of ids) {
        const request = async () => {
          misses.push(id)
          return { data: 'x'.repeat(size), status: 200, headers: {} }
        }
        await window.maxios.modulize({}, { cache: { type: 'local' }, request }).get(`/${id}`)
        // Entries of an earlier page load are told apart by the time at which they were stored.
        await new Promise((resolve) => setTimeout(resolve, 2))
      }
      return misses
    },
    [ids, size] as const,
  )

const upTo = (count: number) => Array.from({ length: count }, (_, id) => id)

test('a cache that was offered more than the quota leaves most of it to the app', async () => {
  const tab = await openTab(await openProfile(), await serveCounter())
  await missesOf(tab, upTo(60), 100_000)
  await tab.evaluate(() => localStorage.setItem('draft', 'd'.repeat(4_000_000)))
  await tab.reload()
  expect(await missesOf(tab, [59, 55, 0], 100_000)).toEqual([0])
})

test("in a storage that the app has filled, a new entry takes the oldest one's room and none of the app's", async () => {
  const tab = await openTab(await openProfile(), await serveCounter())
  const appKeys = () => tab.evaluate(() => Object.keys(localStorage).filter((key) => !key.startsWith('maxios:')).length)
  await missesOf(tab, upTo(4), 10_000)
  await fillLocalStorage(tab)
  const before = await appKeys()
  await tab.reload()
  expect(await missesOf(tab, [4, 4, 3, 2, 1, 0], 10_000)).toEqual([4, 0])
  expect(await appKeys()).toBe(before)
})
