import type { Page } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { useChromium } from './support/browser'
import { openTab, serveCounter } from './support/site'
import { blockStorage, fillLocalStorage } from './support/storage'

type Store = 'local' | 'session' | 'indexed'

const openProfile = useChromium()

/** Sends a request in a module that is cached in `store` and tagged with its own name. A read gives the server's count. */
const send = (tab: Page, store: Store, name: string, method: 'get' | 'post' = 'get') =>
  tab.evaluate(
    async ([store, name, method]) => {
      const cache = { type: store === 'indexed' ? window.indexedStore : store }
      const request = window.maxios.modulize({ baseURL: `/${name}` }, { cache, tags: [name], invalidates: [name] })
      return await (method === 'get' ? request.get<number>() : request.post<number>('/new'))
    },
    [store, name, method] as const,
  )

describe('a custom store on IndexedDB', () => {
  const keysIn = (tab: Page) => tab.evaluate(async () => [...(await window.indexedStore.keys())])

  /** A tab, just reloaded, whose earlier page load cached `books` and `authors`. */
  async function openWithEntries() {
    const site = await serveCounter()
    const tab = await openTab(await openProfile(), site)
    for (const name of ['books', 'authors']) await send(tab, 'indexed', name)
    await expect.poll(() => keysIn(tab)).toHaveLength(2)
    await tab.reload()
    return { site, tab }
  }

  test('answers after a reload, with no request', async () => {
    const { site, tab } = await openWithEntries()
    expect(await send(tab, 'indexed', 'books')).toBe(1)
    expect(site.to('/books')).toHaveLength(1)
  })

  test('loses the tagged entries of an earlier page load to a write, and no others', async () => {
    const { tab } = await openWithEntries()
    await send(tab, 'indexed', 'books', 'post')
    await expect.poll(() => keysIn(tab)).toHaveLength(1)
    expect(await send(tab, 'indexed', 'books')).toBe(2)
    expect(await send(tab, 'indexed', 'authors')).toBe(1)
  })

  test('obeys an invalidation that came before this page load first named the store', async () => {
    const { tab } = await openWithEntries()
    await tab.evaluate(() => window.maxios.invalidate('books'))
    expect(await send(tab, 'indexed', 'books')).toBe(2)
  })

  test('is emptied by clearCache, apart from the keys of the app', async () => {
    const { tab } = await openWithEntries()
    await tab.evaluate(async () => {
      await window.indexedStore.set('theme', 'dark')
      window.maxios.globalConfig({}, { cache: { type: window.indexedStore } })
      window.maxios.clearCache()
    })
    await expect.poll(() => keysIn(tab)).toEqual(['theme'])
  })
})

describe('web storage', () => {
  test('that is full fails no request, keeps what the app stored, and is used again once there is room', async () => {
    const tab = await openTab(await openProfile(), await serveCounter())
    const contents = () =>
      tab.evaluate(() =>
        Object.entries(localStorage)
          .map(([key, text]) => [key, text.length])
          .sort(),
      )
    await fillLocalStorage(tab)
    const before = await contents()

    expect(await send(tab, 'local', 'books')).toBe(1)
    expect(await send(tab, 'local', 'books')).toBe(2)
    expect(await send(tab, 'local', 'books', 'post')).toBe(1)
    expect(await contents()).toEqual(before)

    await tab.evaluate(() => localStorage.clear())
    expect(await send(tab, 'local', 'books')).toBe(3)
    expect(await send(tab, 'local', 'books')).toBe(3)
  })

  test.each(['local', 'session'] as const)('that is blocked fails no request (%s)', async (store) => {
    const profile = await openProfile()
    await blockStorage(profile)
    const tab = await openTab(profile, await serveCounter())
    expect(await send(tab, store, 'books')).toBe(1)
    expect(await send(tab, store, 'books', 'post')).toBe(1)
    expect(await send(tab, store, 'books')).toBe(2)
  })
})

describe('two tabs that cache in local storage', () => {
  /** Keeps a query mounted, with its data as the text of an element that has its name as id. */
  const show = (tab: Page, name: string) =>
    tab.evaluate((name) => {
      const request = window.maxios.modulize({ baseURL: `/${name}` }, { cache: { type: 'local' }, tags: [name] })
      const query = window.maxios.createQuery(() => request.get<number>())
      const output = document.body.appendChild(Object.assign(document.createElement('output'), { id: name }))
      query.subscribe(() => (output.value = `${query.getSnapshot().data}`))
    }, name)

  test('share entries, and a write in one refetches the tagged queries of the other', async () => {
    const site = await serveCounter()
    const profile = await openProfile()
    const [writer, reader] = [await openTab(profile, site), await openTab(profile, site)]
    for (const name of ['books', 'authors']) {
      await show(reader, name)
      await expect.poll(() => reader.textContent(`#${name}`)).toBe('1')
    }
    await expect.poll(() => writer.evaluate(() => localStorage.length)).toBe(2)
    expect(await send(writer, 'local', 'books')).toBe(1)

    for (const count of ['2', '3']) {
      await send(writer, 'local', 'books', 'post')
      await expect.poll(() => reader.textContent('#books')).toBe(count)
    }
    expect(site.to('/books')).toHaveLength(3)
    expect(site.to('/authors')).toHaveLength(1)
  })
})
