import { describe, expect, test } from 'vitest'
import { useChromium } from './support/browser'
import { FRAMEWORKS, hold, openDemo, serveDemos } from './support/demo'

const openProfile = useChromium()

const LIST = /\/api\/books\?/

describe.each(FRAMEWORKS)('the %s demo', (framework) => {
  async function openSignedIn(origin?: string) {
    const demo = await openDemo(await openProfile(), origin ?? (await serveDemos()), framework)
    await demo.signIn()
    demo.forgetSent()
    return demo
  }

  test('runs here on the build of Maxios that warns, so that any warning fails a test', async () => {
    const { page } = await openDemo(await openProfile(), await serveDemos(), framework)
    const script = await page.evaluate(async () => (await fetch(document.scripts[0]!.src)).text())
    expect(script.includes('A hook sends the write')).toBe(true)
  })

  test('loads a book when the pointer reaches its row, and then opens it with no request', async () => {
    const { entry, choose, sent } = await openSignedIn()
    await entry('Moby-Dick').hover()
    await expect.poll(sent).toEqual(['GET /books/3 200'])
    await choose('Moby-Dick')
    expect(await sent()).toEqual(['GET /books/3 200'])
  })

  test('spins on each row that is being deleted, until that row has gone', async () => {
    const { page, list, pane, button, star, choose, titles, sent } = await openSignedIn()
    const spinning = () => list.locator('li:has(.spinner) strong').allTextContents()
    await star('Frankenstein').click()
    await expect.poll(sent).toContain('GET /favourites 200')
    await choose('Frankenstein')
    const releaseSecond = await hold(page, '**/api/books/2')
    const releaseFourth = await hold(page, '**/api/books/4')
    await button('Delete: Frankenstein').click()
    await button('Delete: Jane Eyre').click()
    await expect.poll(spinning).toEqual(['Frankenstein', 'Jane Eyre'])
    expect(await pane.count()).toBe(0)

    const releaseList = await hold(page, LIST)
    releaseSecond()
    await page.getByText('Favourites: 0').waitFor()
    expect(await spinning()).toEqual(['Frankenstein', 'Jane Eyre'])
    releaseList()
    await expect.poll(titles).not.toContain('Frankenstein')
    expect(await spinning()).toEqual(['Jane Eyre'])

    releaseFourth()
    await list.getByText('Showing 12 of 46').waitFor()
    expect(await spinning()).toEqual([])
  })

  test('tells of a delete that failed, even one that a later delete has overtaken', async () => {
    const { page, list, button, titles } = await openSignedIn()
    await page.route('**/api/books/2', (route) =>
      route.fulfill({ status: 403, json: { code: 403, msg: 'It is on loan.' } }),
    )
    const release = await hold(page, '**/api/books/4')
    await page.evaluate(() => {
      for (const title of ['Frankenstein', 'Jane Eyre']) {
        document.querySelector<HTMLElement>(`[aria-label="Delete: ${title}"]`)!.click()
      }
    })
    await page.getByText('“Frankenstein” was not deleted. It is on loan.').waitFor()
    release()
    await list.getByText('Showing 12 of 47').waitFor()
    expect(await titles()).toContain('Frankenstein')
    expect(await button('Delete: Frankenstein').getAttribute('aria-disabled')).toBe('false')
  })

  test('says “Saved.” only once the list has reloaded, and keeps what was typed meanwhile', async () => {
    const { page, pane, field, button, choose, titles } = await openSignedIn()
    await choose('Frankenstein')
    const release = await hold(page, LIST)
    await field('Title').fill('The Modern Prometheus')
    await button('Save').click()
    await pane.getByRole('heading', { name: 'The Modern Prometheus' }).waitFor()
    expect(await button('Saving…').isVisible()).toBe(true)

    await field('Notes').fill('Typed during the save.')
    release()
    await pane.getByText('Saved.', { exact: true }).waitFor()
    expect(await titles()).toContain('The Modern Prometheus')
    expect(await field('Notes').inputValue()).toBe('Typed during the save.')
  })

  test('adds a book with its cover as one write, and leaves no book behind if the cover is refused', async () => {
    const { page, list, pane, field, button, titles, sent } = await openSignedIn()
    const attach = (buffer: Buffer) =>
      field('Cover image').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer })
    await button('Add a book').click()
    await field('Title').fill('Kim')
    await field('Author').fill('Rudyard Kipling')
    await button('Add').click()
    await page.getByText('Give a year from 1 to').waitFor()

    await field('Year').fill('1901')
    await attach(Buffer.from('only text'))
    await button('Add').click()
    await page.getByText('A cover must be a PNG, JPEG or WebP image.').waitFor()
    expect(await titles()).not.toContain('Kim')

    const release = await hold(page, '**/cover')
    await attach(await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 60 } }))
    await button('Add').click()
    await expect.poll(titles).toContain('Kim')
    expect(await button('Adding…').isVisible()).toBe(true)
    release()
    await pane.getByRole('heading', { name: 'Kim' }).waitFor()
    for (const cover of [pane.locator('img'), list.locator('img')]) {
      await expect.poll(() => cover.evaluate((element: HTMLImageElement) => element.naturalWidth)).toBe(40)
    }
    expect((await sent()).filter((line) => !line.startsWith('GET'))).toEqual([
      'POST /books 200',
      'POST /books 200',
      'PUT /books/49/cover 200',
      'DELETE /books/49 200',
      'POST /books 200',
      'PUT /books/50/cover 200',
    ])
  })

  test('streams a summary, which Stop ends with its words kept, and which can start again', async () => {
    const { pane, field, button, choose, control, sent } = await openSignedIn()
    const summary = () => pane.getByRole('region', { name: 'Summary' }).getByRole('paragraph').innerText()
    const ending = /For more from its time, try .*”\./
    await choose('Frankenstein')
    // So many words that the stream outlasts the slowest click.
    await field('Notes').fill('a '.repeat(250))
    await button('Save').click()
    await pane.getByText('Saved.', { exact: true }).waitFor()
    await control('POST', 'expire-tokens')
    await button('Summarize').click()
    await expect.poll(summary).toContain('“Frankenstein”, by Mary Shelley, came out in 1818. a')
    await button('Stop').click()
    await expect.poll(sent).toContain('GET /books/2/summary aborted')
    expect(await summary()).toMatch(/^“Frankenstein”.* a ?$/)
    expect(await pane.getByRole('alert').count()).toBe(0)

    await field('Notes').fill('Short.')
    await button('Save').click()
    await pane.getByText('Saved.', { exact: true }).waitFor()
    await button('Summarize').click()
    await expect.poll(summary).toMatch(ending)
    await button('Summarize').waitFor()
    expect(await summary()).toMatch(/^“Frankenstein”, by Mary Shelley, came out in 1818\. Short\. The/)
  })

  test('forgets edits once they are saved, and saves only new ones over what others have changed', async () => {
    const origin = await serveDemos()
    const [mine, theirs] = [await openSignedIn(origin), await openSignedIn(origin)]
    async function save({ pane, field }: typeof mine, label: string, value: string) {
      await field(label).fill(value)
      await field(label).press('Enter')
      await pane.getByText('Saved.', { exact: true }).waitFor()
    }
    await mine.choose('Frankenstein')
    await save(mine, 'Author', 'M. Shelley')
    // In another profile, so that no news of it reaches the first.
    await theirs.choose('Frankenstein')
    await save(theirs, 'Author', 'Mary W. Shelley')

    await save(mine, 'Year', '1831')
    expect(await mine.pane.locator('header p').innerText()).toBe('Mary W. Shelley, 1831')
    expect(await mine.field('Author').inputValue()).toBe('Mary W. Shelley')
  })

  test('gives no count for a search that failed', async () => {
    const { list, field, control } = await openSignedIn()
    await control('PUT', 'mode', { mode: 'down' })
    await field('Search').fill('austen')
    await list.getByRole('alert').waitFor()
    expect(await list.getByText(/Showing|No book matches/).count()).toBe(0)
  })

  test('takes “Your change was undone” away at the next success', async () => {
    const { page, star, control, sent } = await openSignedIn()
    const notice = page.getByText('Your change was undone.')
    // With the page's clock stopped, the notice cannot go by itself.
    await page.clock.install()
    await page.clock.pauseAt(Date.now() + 10_000)
    await control('PUT', 'mode', { mode: 'down' })
    await star('Frankenstein').click()
    await notice.waitFor()

    await control('PUT', 'mode', { mode: 'normal' })
    await star('Frankenstein').click()
    await expect.poll(sent).toContain('PUT /favourites/2 200')
    await notice.waitFor({ state: 'detached' })
  })

  test('keeps the open book in the address, for Back, Forward and a reload', async () => {
    const { page, pane, choose } = await openSignedIn()
    const heading = (name: string) => pane.getByRole('heading', { name }).waitFor()
    await choose('Frankenstein')
    await choose('Moby-Dick')
    expect(new URL(page.url()).search).toBe('?book=3')
    await page.goBack()
    await heading('Frankenstein')
    await page.goBack()
    await pane.waitFor({ state: 'detached' })
    await page.goForward()
    await page.reload()
    await heading('Frankenstein')

    await page.goto(new URL('?book=999', page.url()).href)
    expect(await pane.getByRole('alert').innerText()).toContain('There is no such book.')
  })
})
