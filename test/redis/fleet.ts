import { fork } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { serve } from '../support/server'
import { deferred } from '../support/time'

export interface Address {
  port: number
  cluster?: boolean
}

/** A Node process that runs app.mjs. */
export async function startApp(library: string, address: Address) {
  const child = fork(`${import.meta.dirname}/app.mjs`, [JSON.stringify({ library, address })], { execArgv: [] })
  const asked = new Map<string, (answer: any) => void>()
  await new Promise((resolve, reject) => {
    child.once('message', resolve).once('exit', () => reject(new Error('The app ended before it had started')))
  })
  child.on('message', (answer: any) => asked.get(answer.id)!(answer))
  return {
    ask: (action: string, ...args: unknown[]) =>
      new Promise<any>((resolve, reject) => {
        const id = randomUUID()
        asked.set(id, ({ result, error }) => (error ? reject(new Error(error)) : resolve(result)))
        child.send({ id, action, args })
      }),
    kill: () => void child.kill('SIGKILL'),
  }
}

export type App = Awaited<ReturnType<typeof startApp>>

/** Gives the apps a new prefix and a new origin, whose every read gives the edition that it had when the read came. */
export async function openShop(apps: App[], { store = {}, options = {} } = {}) {
  let held: ReturnType<typeof deferred<void>> | undefined
  const api = await serve(async ({ method }) => {
    if (method === 'POST') return { body: ++shop.edition }
    const reply = { status: shop.status, body: shop.edition }
    const gate = held
    held = undefined
    shop.reads++
    await gate?.promise
    return reply
  })
  const shop = {
    prefix: `shop-${randomUUID()}`,
    edition: 1,
    status: 200,
    reads: 0,
    /** Holds back the reply to the next read, until the function that it gives is called. */
    holdNext() {
      held = deferred<void>()
      return held.resolve
    },
    readAll: (times = 1) => Promise.all(apps.flatMap((app) => Array.from({ length: times }, () => app.ask('read')))),
  }
  // On a busy machine, the usual limits would take a slow moment for an outage.
  const patient = { prefix: shop.prefix, timeout: 20_000, lockTtl: 30_000, ...store }
  await Promise.all(apps.map((app) => app.ask('configure', { origin: api.origin, store: patient, options })))
  return shop
}
