import { spawn } from 'node:child_process'
import { expect, onTestFinished, test } from 'vitest'
import { useChromium } from './support/browser'
import { FRAMEWORKS, openDemo } from './support/demo'

const openProfile = useChromium()

/** Runs the last step of `npm start`, which serves the production builds, and returns the links that it prints. */
async function start(): Promise<string[]> {
  const server = spawn(process.execPath, ['scripts/start.mjs'], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  onTestFinished(() => void server.kill())
  let output = ''
  server.stdout.on('data', (chunk) => (output += chunk))
  await expect.poll(() => output).toContain('Ctrl+C')
  return output.match(/http:\S+/g) ?? []
}

test('every link that `npm start` prints opens', async () => {
  const replies = await Promise.all((await start()).map((link) => fetch(link)))
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200])
})

test.each(FRAMEWORKS)('the %s demo of `npm start` has the devtools, where a refusal is no plain 200', async (name) => {
  const [link] = await start()
  const { page, field, button, signIn } = await openDemo(await openProfile(), new URL(link!).origin, name)
  await field('Password').fill('wrong')
  await field('Password').press('Enter')
  await page.getByRole('alert').waitFor()
  await field('Password').fill('maxios')
  await signIn()

  await button('Open Maxios devtools').click()
  await page.getByRole('tab', { name: 'Timeline' }).click()
  const signIns = page.getByRole('option').filter({ hasText: '/session/sign-in' })
  await expect.poll(() => signIns.count()).toBe(2)
  const [accepted, refused] = await signIns.allInnerTexts()
  expect(refused).toContain('200 refused')
  expect(accepted).not.toContain('refused')
})
