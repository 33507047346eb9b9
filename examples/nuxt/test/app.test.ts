import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { startSite } from './site'

let site: Awaited<ReturnType<typeof startSite>>

beforeAll(async () => {
  site = await startSite()
})
afterAll(() => site?.stop())

async function enter(name: string, favourite: number) {
  const session = await site.enter(name, favourite)
  const { title } = await site.call('GET', `/books/${favourite}`, { session })
  await site.takeRequests()
  site.takeLog()
  return { session, title }
}

describe('a page from the server', () => {
  it("has the data of hooks, stores and hooks that depend on them, each sent once, and not the visitor's cookie", async () => {
    const { session, title } = await enter('Ada', 3)
    const html = await site.html('/favourites', session)
    for (const text of ['>Ada<', `<li>3. ${title}</li>`, 'Stars: 1']) expect(html).toContain(text)
    expect(html).not.toContain(session)
    expect(await site.takeRequests()).toEqual(['/books/3 for Ada', '/favourites for Ada', '/visitor for Ada'])
    expect(site.takeLog()).not.toMatch(/warn|maxios/i)
  })

  it.each([
    ['a list, and a store that route middleware makes', '/', 'li'],
    ['a hook that is awaited', '/books/2', 'h1'],
  ])('hydrates with no warning and no second request: %s', async (_, path, selector) => {
    const { session, title } = await enter('Bea', 2)
    expect(await site.html(path, session)).toContain(title)
    const { sent, shows } = await site.open(path, session)
    await shows(selector, title)
    expect(sent).toEqual([])
  })

  it('leaves a hook under server: false, and only that, to the browser', async () => {
    const { session, title } = await enter('Cai', 4)
    expect(await site.html('/favourites', session)).toContain('Out of many books')
    const { sent, shows } = await site.open('/favourites', session)
    await shows('#size', 'Out of 48 books')
    await shows('li', title)
    expect(sent).toEqual(['/books/count'])
  })

  it('redirects from middleware that has awaited a store, and gives the status of an awaited failure', async () => {
    const { session } = await enter('Dov', 1)
    expect((await site.fetchPage('/')).headers.get('location')).toBe('/sign-in')
    const missing = await site.fetchPage('/books/999', session)
    expect(missing.status).toBe(404)
    expect((await missing.text()) + site.takeLog()).not.toContain(session)
  })

  it('renders as loading what the API fails to give, and says why', async () => {
    const { session } = await enter('Eli', 1)
    await site.call('PUT', '/controls/mode', { body: { mode: 'down' } })
    onTestFinished(() => site.call('PUT', '/controls/mode', { body: { mode: 'normal' } }))
    const response = await site.fetchPage('/favourites', session)
    expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('Stars: 0')])
    await expect.poll(site.takeLog).toMatch(/Left to the browser: GET .* failed/)
  })
})

describe('in the browser', () => {
  it('navigation and Back keep a write', async () => {
    const { session, title } = await enter('Fay', 5)
    const { page, shows, click, follow, stars } = await site.open('/', session)
    await click('Star 6')
    await shows('footer', 'Stars: 2')
    await follow(title)
    await page.getByLabel('Title').fill('Renamed')
    await click('Save')
    await shows('h1', 'Renamed')
    await page.goBack()
    await shows('li', 'Renamed')
    expect(await stars()).toEqual(['Star 5', 'Star 6'])
    await follow('Favourites')
    await shows('li', '5. Renamed')
  })

  it.each([404, 500])('after a link, a %i under an awaited suspense() shows the error page', async (status) => {
    const { session, title } = await enter('Kai', 9)
    const { page, shows, follow } = await site.open('/', session, new RegExp(`${status}`))
    await page.route('**/api/books/9', (route) => route.fulfill({ status, json: {} }))
    await follow(title)
    await shows('h1', `${status}`)
  })

  it("a change of user leaves nothing of the former one's", async () => {
    await enter('Hal', 8)
    const { session } = await enter('Gus', 7)
    const { page, shows, click, follow, stars } = await site.open('/', session)
    await follow('Gus')
    await page.getByLabel('Name').fill('Hal')
    await click('Enter')
    await shows('h1', 'Books')
    await shows('#visitor', 'Hal')
    await expect.poll(stars).toEqual(['Star 8'])
    // The list has no tag that signing in invalidates, and was in the cache.
    expect(await site.takeRequests()).toContain('/books?page=1 for Hal')
  })
})

describe('visitors', () => {
  it('30 at once each see only their own data, with cache and dedupe on', async () => {
    const ids = Array.from({ length: 30 }, (_, index) => index + 11)
    const sessions = await Promise.all(ids.map((id) => site.enter(`Visitor${id}`, id)))
    // So that their requests overlap.
    await site.call('PUT', '/controls/mode', { body: { mode: 'slow' } })
    onTestFinished(() => site.call('PUT', '/controls/mode', { body: { mode: 'normal' } }))
    const seenIn = (html: string) => [...new Set(html.match(/Visitor\d+|<li>\d+\./g))]
    const visit = (path: string) => Promise.all(sessions.map(async (session) => seenIn(await site.html(path, session))))

    const [favourites, greetings] = await Promise.all([visit('/favourites'), visit('/greeting')])
    expect(favourites).toEqual(ids.map((id) => [`Visitor${id}`, `<li>${id}.`]))
    expect(greetings).toEqual(ids.map((id) => [`Visitor${id}`]))
    expect(seenIn(await site.html('/greeting'))).toEqual([])
  })

  it("have their cookies sent after an await, and only to the API's origin", async () => {
    const { session } = await enter('Ida', 1)
    expect(await site.html('/greeting', session)).toContain('Hello, Ida.')
    expect(new Set(site.partnerCookies)).toEqual(new Set([undefined]))
  })

  it('are in no page that Nitro caches for everyone', async () => {
    const { session } = await enter('Jon', 1)
    const html = await site.html('/about', session)
    expect(html).toContain('has 48 books')
    expect(html + (await site.takeRequests())).not.toContain('Jon')
    const { shows } = await site.open('/about', session)
    await shows('#visitor', 'Jon')
  })
})
