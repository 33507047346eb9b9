import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { isDevelopment, startSite } from './site'

let site: Awaited<ReturnType<typeof startSite>>

beforeAll(async () => {
  site = await startSite()
})

afterAll(async () => {
  await site.stop()
  expect(site.log()).not.toMatch(/\[maxios\]|^⨯/m)
})

async function enter(name: string, favourite: number) {
  const session = await site.enter(name, favourite)
  await site.takeRequests()
  return session
}

const htmlOf = async (path: string, session?: string) => (await site.fetchPage(path, session)).text()
const withoutScripts = (html: string) => html.replace(/<script.*?<\/script>/gs, '')

describe('a page', () => {
  it("has the visitor's data in its HTML, from client components and from prefetch", async () => {
    const session = await enter('Ann', 2)
    const books = withoutScripts(await htmlOf('/', session))
    expect(books).toContain('Signed in as Ann.')
    expect(books.match(/Favourite \d+(?=" aria-pressed="true")/g)).toEqual(['Favourite 2'])
    expect(withoutScripts(await htmlOf('/favourites', session))).toContain('Your books: 2.')
  })

  it('never holds the cookie', async () => {
    const session = await enter('Bea', 2)
    for (const path of ['/', '/favourites', '/books/2', '/books/999', '/hello', '/welcome']) {
      expect(await htmlOf(path, session)).not.toContain(session)
    }
  })

  // Next does not promise `cookies()` in the server pass of client components, and `headers()` would be stale here.
  it('that answers a form without JavaScript is rendered with the cookie that its action has set', async () => {
    const session = await enter('Lou', 2)
    const body = new FormData()
    body.set(/<form.*?name="(\$ACTION_ID_\w+)"/s.exec(await htmlOf('/hello'))![1], '')
    body.set('name', 'Max')
    const headers = { Cookie: `session=${session}`, Origin: site.origin }
    const response = await fetch(`${site.origin}/hello`, { method: 'POST', headers, body })
    expect(withoutScripts(await response.text())).toContain('Signed in as Max.')
  })

  it('streams: the fallback comes before the API has answered', async () => {
    const session = await enter('Cem', 2)
    await site.call('PUT', '/controls/mode', { body: { mode: 'slow' } })
    onTestFinished(() => site.call('PUT', '/controls/mode', { body: { mode: 'normal' } }))
    const pieces = (await site.fetchPage('/', session)).body!.pipeThrough(new TextDecoderStream())
    const states: string[] = []
    let html = ''
    for await (const piece of pieces) {
      html += piece
      if (withoutScripts(html).includes('Fetching the books')) states.push(html.includes('★') ? 'whole' : 'waiting')
    }
    expect([states[0], states.at(-1)]).toEqual(['waiting', 'whole'])

    await site.takeRequests()
    const { settled, shows } = await site.open('/', session)
    await shows('ul', '★')
    await settled()
    expect(await site.takeRequests()).toHaveLength(3)
  })

  it.each([
    ['/', ['/books?page=1', '/favourites', '/visitor']],
    ['/favourites', ['/favourites', '/visitor']],
    // Here the metadata, the page and a client component all read the book.
    ['/books/2', ['/books/2', '/favourites', '/visitor']],
  ])('at %s sends each read once, and hydrates with no warning and no request', async (path, reads) => {
    const { settled } = await site.open(path, await enter('Dev', 2))
    await settled()
    expect(await site.takeRequests()).toEqual(reads.map((read) => `GET ${read} for Dev`))
  })

  it('gives its scripts the nonce, and keeps data as text', async () => {
    const name = '</script><b>"&'
    const session = await enter(name, 2)
    const response = await site.fetchPage('/', session)
    const nonce = /'nonce-(.+?)'/.exec(response.headers.get('Content-Security-Policy')!)![1]
    const tags = (await response.text()).match(/<script[^>]*>(?=\(self\.__maxios)/g)
    expect(new Set(tags)).toEqual(new Set([`<script nonce="${nonce}">`]))
    const { settled, shows } = await site.open('/', session)
    await settled()
    await shows('output', name)
  })
})

describe('in the browser', () => {
  it('a navigation does not reload the hooks of the layout, and Back does not undo a write', async () => {
    const { page, settled, shows, click, follow, stars } = await site.open('/favourites', await enter('Eli', 2))
    await settled()
    await site.takeRequests()
    await follow('Books')
    await expect.poll(stars).toEqual(['Favourite 2'])
    await Promise.all([page.waitForResponse('**/api/favourites/3'), click('Favourite 3')])
    await page.goBack()
    await shows('main', 'Your books: 2, 3.')
    await page.goForward()
    await expect.poll(stars).toEqual(['Favourite 2', 'Favourite 3'])
    expect(await site.takeRequests()).not.toContain('GET /visitor for Eli')
  })

  it('router.refresh() brings what has changed elsewhere', async () => {
    const session = await enter('Fay', 2)
    const { settled, click, stars } = await site.open('/', session)
    await settled()
    await site.call('PUT', '/favourites/4', { session })
    await click('Refresh')
    await expect.poll(stars).toEqual(['Favourite 2', 'Favourite 4'])
  })

  it('a Server Action has the cookies, and a mounted hook adopts the state that it brings', async () => {
    const { page, settled, shows, click } = await site.open('/favourites', await enter('Gus', 2))
    await settled()
    const fromBrowser: string[] = []
    page.on('request', (request) => fromBrowser.push(new URL(request.url()).pathname))
    await click('Clear')
    await shows('main', 'Your books: none.')
    expect(await site.takeRequests()).toContain('DELETE /favourites/2 for Gus')
    expect(fromBrowser).not.toContain('/api/favourites')
  })

  it("a change of user leaves nothing of the former's, on this page or on the one before", async () => {
    await enter('Ida', 5)
    const { page, settled, shows, click, follow, stars } = await site.open('/favourites', await enter('Hal', 2), /401/)
    await settled()
    await follow('Books')
    await expect.poll(stars).toEqual(['Favourite 2'])
    await page.getByLabel('Name').fill('Ida')
    await click('Sign in')
    await shows('output', 'Signed in as Ida.')
    await expect.poll(stars).toEqual(['Favourite 5'])
    await page.goBack()
    await shows('main', 'Your books: 5.')
    await page.goForward()
    await expect.poll(stars).toEqual(['Favourite 5'])
    await click('Sign out')
    await shows('output', 'Signed out.')
    await shows('h1', 'Please sign in')
  })
})

it('30 visitors at once each get their own data, with cache and dedupe on', async () => {
  const ids = Array.from({ length: 30 }, (_, index) => index + 1)
  const sessions = await Promise.all(ids.map((id) => site.enter(`Guest ${id}`, id)))
  await site.call('PUT', '/controls/mode', { body: { mode: 'slow' } })
  onTestFinished(() => site.call('PUT', '/controls/mode', { body: { mode: 'normal' } }))
  const personal = async (path: string, session?: string) => [
    ...new Set((await htmlOf(path, session)).match(/Guest \d+|Your books: [^.<]*/g)),
  ]
  for (const path of ['/favourites', '/welcome']) {
    const seen = await Promise.all(sessions.map(async (session) => (await personal(path, session)).sort()))
    expect(seen).toEqual(
      ids.map((id) => (path === '/welcome' ? [`Guest ${id}`] : [`Guest ${id}`, `Your books: ${id}`])),
    )
  }
  expect(await personal('/welcome')).toEqual([])
})

describe("Next's own errors, thrown by middleware,", () => {
  it('set the status from a Server Component, with no retry', async () => {
    const session = await enter('Jo', 2)
    const redirected = await site.fetchPage('/books/2')
    expect([redirected.status, redirected.headers.get('Location')]).toEqual([307, '/sign-in'])
    expect((await site.fetchPage('/books/999', session)).status).toBe(404)
    expect((await site.takeRequests()).filter((request) => request.includes('999'))).toHaveLength(1)
  })

  it.each([
    ['a hook', '/'],
    ['prefetch', '/favourites'],
  ])('redirect from %s', async (_, path) => {
    const { shows } = await site.open(path, undefined, /401/)
    await shows('h1', 'Please sign in')
  })
})

describe.skipIf(isDevelopment)('the build', () => {
  it('makes a page static unless a request of it takes cookies', () => {
    const { routes } = JSON.parse(readFileSync(new URL('../.next/prerender-manifest.json', import.meta.url), 'utf8'))
    expect(['/about', '/hello', '/welcome'].filter((path) => path in routes)).toEqual(['/about'])
  })

  it('puts the data of a static page in its HTML, which hydrates and navigates with no request for it', async () => {
    const session = await enter('Kim', 2)
    expect(withoutScripts(await htmlOf('/about'))).toMatch(/The library has \d+ books/)
    const { settled, shows, follow } = await site.open('/about', session)
    await settled()
    await follow('Hello')
    await shows('output', 'Signed in as Kim.')
    await follow('About')
    await shows('h1', 'About')
    expect(await site.takeRequests()).toEqual(['GET /visitor for Kim'])
  })
})
