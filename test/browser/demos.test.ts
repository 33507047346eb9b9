import type { BrowserContextOptions } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { useChromium } from './support/browser'
import { FRAMEWORKS, hold, openDemo, serveDemos } from './support/demo'

const openProfile = useChromium()

describe.each(FRAMEWORKS)('the %s demo', (framework) => {
  const open = async (options?: BrowserContextOptions) =>
    openDemo(await openProfile(options), await serveDemos(), framework)

  async function openSignedIn(options?: BrowserContextOptions) {
    const demo = await open(options)
    await demo.signIn()
    demo.forgetSent()
    return demo
  }

  test('runs here on the build of its framework that warns', async () => {
    const { page } = await open()
    const script = await page.evaluate(async () => (await fetch(document.scripts[0]!.src)).text())
    expect(script.includes(framework === 'react' ? 'unique \\"key\\" prop' : 'Missing required prop')).toBe(true)
  })

  test('refuses a wrong password, signs in, stays so through a reload, and signs out', async () => {
    const { page, field, button, signIn, sent, forgetSent, titles } = await open()
    await field('Password').fill('wrong')
    await field('Password').press('Enter')
    expect(await page.getByRole('alert').innerText()).toBe('The username or password is wrong.')

    await field('Password').fill('maxios')
    await signIn()
    // Thirteen components want the favourites, and no book is chosen yet.
    expect((await sent()).slice(2).sort()).toEqual(['GET /books?page=1 200', 'GET /favourites 200'])

    await page.reload()
    await expect.poll(titles).toHaveLength(12)
    forgetSent()
    await button('Sign out').click()
    await button('Sign in').waitFor()
    await expect.poll(sent).toContain('POST /session/sign-out 200')
    expect((await sent()).filter((line) => !line.endsWith('aborted'))).toEqual(['POST /session/sign-out 200'])
  })

  test('sends one search for fast typing, and says when nothing matches', async () => {
    const { page, list, field, sent, titles } = await openSignedIn()
    // With the page's clock stopped, typing is fast however slow the machine is.
    await page.clock.install()
    await page.clock.pauseAt(Date.now() + 10_000)
    await field('Search').pressSequentially('austen')
    await page.clock.resume()
    await expect.poll(titles).toEqual(['Pride and Prejudice', 'Emma', 'Persuasion'])
    expect((await sent()).filter((line) => line.includes('/books'))).toEqual(['GET /books?page=1&q=austen 200'])

    await field('Search').fill('no such book')
    await list.getByText('No book matches your search.').waitFor()
    expect(await titles()).toEqual([])
  })

  test('loads more by the button and by scrolling, to the end of the list', async () => {
    const { page, list, button, sent, titles } = await openSignedIn()
    // Scrolling it into view would load the page without the key.
    await button('Load more').evaluate((element) => element.focus({ preventScroll: true }))
    await page.keyboard.press('Enter')
    await list.getByText('Showing 24 of 48').waitFor()

    for (const count of [36, 48]) {
      await list.hover()
      await page.mouse.wheel(0, 5000)
      await list.getByText(`Showing ${count} of 48`).waitFor()
    }
    expect(new Set(await titles()).size).toBe(48)
    expect(await button('Load more').count()).toBe(0)
    expect((await sent()).filter((line) => line.includes('/books?'))).toEqual(
      [2, 3, 4].map((number) => `GET /books?page=${number} 200`),
    )
  })

  test('loads a book once it is chosen, under the busy bar, and the next time from the cache', async () => {
    const { page, pane, entry, field, choose, sent } = await openSignedIn()
    const bar = page.getByRole('progressbar', { name: 'Waiting for the API' })
    const release = await hold(page, '**/api/books/2')
    await entry('Frankenstein').click()
    await pane.getByText('Loading the book…').waitFor()
    await bar.waitFor()
    release()
    expect(await field('Author').inputValue()).toBe('Mary Shelley')
    await bar.waitFor({ state: 'detached' })

    await choose('Moby-Dick')
    await choose('Frankenstein')
    expect(await sent()).toEqual(['GET /books/2 200', 'GET /books/3 200'])
  })

  test('shows a business error by field, then saves, and the list follows with the text as text', async () => {
    const { page, pane, field, button, choose, titles } = await openSignedIn()
    await choose('Frankenstein')
    await field('Title').fill('Dracula')
    await field('Year').fill('soon')
    await button('Save').click()
    expect(await pane.getByRole('alert').innerText()).toBe('The book was not saved.')
    const reason = page.locator(`[id="${await field('Title').getAttribute('aria-describedby')}"]`)
    expect(await reason.innerText()).toBe('Another book has this title.')
    expect(await pane.locator('[aria-invalid=true]').count()).toBe(2)

    const title = '<em>The Modern Prometheus</em> & more'
    await field('Title').fill(title)
    await field('Year').fill('1831')
    await field('Year').press('Enter')
    await pane.getByText('Saved.', { exact: true }).waitFor()
    await pane.getByRole('heading', { name: title }).waitFor()
    await expect.poll(titles).toContain(title)
    expect(await page.locator('em, [role=alert], [aria-invalid=true]').count()).toBe(0)
  })

  test('shows a favourite everywhere at once, undoes it when the API is flaky, and keeps it when not', async () => {
    const { page, pane, star, choose, control, sent } = await openSignedIn()
    await choose('Frankenstein')
    const shown = async () => [
      await star('Frankenstein').getAttribute('aria-pressed'),
      await star('Frankenstein', pane).getAttribute('aria-pressed'),
      await page.getByText('Favourites:').innerText(),
    ]
    await control('PUT', 'mode', { mode: 'flaky' })
    const release = await hold(page, '**/api/favourites/2')
    await star('Frankenstein').click()
    await expect.poll(shown).toEqual(['true', 'true', 'Favourites: 1'])
    release()
    await page.getByText('Your change was undone. The catalogue is not available right now.').waitFor()
    await expect.poll(shown).toEqual(['false', 'false', 'Favourites: 0'])

    await star('Frankenstein', pane).click()
    await expect
      .poll(async () => (await sent()).slice(1))
      .toEqual(['PUT /favourites/2 503', 'PUT /favourites/2 200', 'GET /favourites 503', 'GET /favourites 200'])
    expect(await shown()).toEqual(['true', 'true', 'Favourites: 1'])
  })

  test('shows an error after three tries while the API is down, and recovers', async () => {
    const { list, button, switchTo, control, sent, titles } = await openSignedIn()
    await switchTo('down')
    expect(await list.getByRole('alert').innerText()).toContain('The catalogue is not available right now.')
    expect((await sent()).filter((line) => line.includes('/books'))).toEqual([
      'GET /books?page=1 503',
      'GET /books?page=1 503',
      'GET /books?page=1 503',
    ])
    expect(await titles()).toHaveLength(12)

    await control('PUT', 'mode', { mode: 'normal' })
    await button('Try again').click()
    await expect.poll(sent).toContain('GET /books?page=1 200')
    expect(await list.getByRole('alert').count()).toBe(0)
  })

  test('refuses a cover that is no image or too large, and uploads one under a progress bar', async () => {
    const { page, list, pane, field, choose } = await openSignedIn()
    const upload = (buffer: Buffer) =>
      field('Cover image').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer })
    const image = await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 60 } })
    await choose('Frankenstein')
    await upload(Buffer.from('only text'))
    await pane.getByText('A cover must be a PNG, JPEG or WebP image.').waitFor()
    await upload(Buffer.concat([image], 6_000_000))
    await pane.getByText('That is too large. The limit is 5 MB.').waitFor()

    // Loopback is too fast for there to be any progress to see.
    const devtools = await page.context().newCDPSession(page)
    const link = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 200_000 }
    await devtools.send('Network.enable')
    await devtools.send('Network.emulateNetworkConditions', link)
    const underWay = page.waitForFunction(() => {
      const position = document.querySelector('progress')?.position ?? 0
      return position > 0 && position < 1
    })
    await upload(Buffer.concat([image], 600_000))
    await underWay
    for (const cover of [pane.locator('img'), list.locator('img')]) {
      await expect.poll(() => cover.evaluate((element: HTMLImageElement) => element.naturalWidth)).toBe(40)
    }
    expect(await pane.locator('progress, [role=alert]').count()).toBe(0)
  })

  test('refreshes once for all the reads that meet an expired token, and gets a save through another expiry', async () => {
    const { pane, field, button, choose, control, sent, forgetSent, titles } = await openSignedIn()
    await choose('Frankenstein')
    forgetSent()
    await button('Expire the access token').click()
    const reads = ['GET /books/2', 'GET /books?page=1', 'GET /favourites']
    await expect
      .poll(async () => (await sent()).sort())
      .toEqual([...reads.flatMap((read) => [`${read} 200`, `${read} 401`]), 'POST /session/refresh 200'])

    forgetSent()
    await control('POST', 'expire-tokens')
    await field('Title').fill('The Modern Prometheus')
    await button('Save').click()
    await expect.poll(titles).toContain('The Modern Prometheus')
    expect((await sent()).slice(0, 3)).toEqual(['PUT /books/2 401', 'POST /session/refresh 200', 'PUT /books/2 200'])
    expect(await pane.getByRole('alert').count()).toBe(0)
  })

  test('says when it is offline, and catches up by itself when it is back', async () => {
    const { page, pane, entry, sent } = await openSignedIn()
    const banner = page.getByText('You are offline.')
    await page.context().setOffline(true)
    await banner.waitFor()
    await entry('Dracula').click()
    expect(await pane.getByRole('alert').innerText()).toContain('The server could not be reached.')

    await page.context().setOffline(false)
    await pane.getByRole('heading', { name: 'Dracula' }).waitFor()
    await expect.poll(sent).toContain('GET /books?page=1 200')
    expect(await page.getByRole('alert').count()).toBe(0)
  })

  test('fits a phone, where the keyboard opens a book in place of the list and comes back to its row', async () => {
    const { page, list, pane, field } = await openSignedIn({ viewport: { width: 360, height: 740 } })
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth)
    await field('Search').focus()
    for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key)
    await pane.getByRole('heading', { name: 'Frankenstein' }).waitFor()
    expect([await list.isVisible(), await overflow()]).toEqual([false, 0])

    await page.keyboard.press('Escape')
    await expect.poll(() => page.evaluate(() => document.activeElement?.id)).toBe('book-2')
    expect([await pane.isVisible(), await overflow()]).toEqual([false, 0])
  })
})

test('the two demos in two tabs share a session, see each other’s changes and sign out together', async () => {
  const [profile, origin] = [await openProfile(), await serveDemos()]
  const [react, vue] = [await openDemo(profile, origin, 'react'), await openDemo(profile, origin, 'vue')]
  await react.signIn()
  await expect.poll(vue.titles).toHaveLength(12)

  await vue.choose('Dracula')
  await vue.field('Title').fill('The Un-Dead')
  await vue.button('Save').click()
  await expect.poll(react.titles).toContain('The Un-Dead')
  await react.star('Moby-Dick').click()
  await expect.poll(() => vue.star('Moby-Dick').getAttribute('aria-pressed')).toBe('true')

  await react.button('Sign out').click()
  await vue.page.getByText('Your session has ended.').waitFor()
  expect(await vue.button('Sign in').isVisible()).toBe(true)
})
