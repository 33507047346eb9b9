import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { openShop, startApp } from './fleet'
import type { Address, App } from './fleet'
import { LIBRARIES, startCluster, startRedis } from './servers.mjs'

type Four = [App, App, App, App]

const LAYOUTS = [
  ...LIBRARIES.map((library) => ({ name: library, libraries: Array(4).fill(library), cluster: false })),
  { name: 'a three-node cluster, with both libraries', libraries: [...LIBRARIES, ...LIBRARIES], cluster: true },
]

describe.each(LAYOUTS)('four processes on $name', ({ libraries, cluster }) => {
  let nodes: Awaited<ReturnType<typeof startRedis>>[] = []
  let address: Address
  let apps: Four

  beforeAll(async () => {
    nodes = cluster ? await startCluster() : [await startRedis()]
    address = { port: nodes[0]!.port, cluster }
    apps = (await Promise.all(libraries.map((library) => startApp(library, address)))) as Four
  })
  afterAll(async () => {
    apps?.forEach((app) => app.kill())
    await Promise.all(nodes.map((node) => node.remove()))
  })

  /** The ms that each key of a kind has left, or -1 for no end. */
  async function lifetimes(prefix: string, kind = '') {
    const script = `local t = {} for i, key in ipairs(redis.call('KEYS', ARGV[1])) do t[i] = redis.call('PTTL', key) end return t`
    const lists = await Promise.all(nodes.map((node) => node.cli('eval', script, 0, `${prefix}:v1:*:${kind}*`)))
    return lists.join('\n').split('\n').filter(Boolean).map(Number)
  }

  const callsOf = async (command: string) =>
    (await Promise.all(nodes.map((node) => node.cli('info', 'commandstats'))))
      .map((stats) => Number(new RegExp(`cmdstat_${command}:calls=(\\d+)`).exec(stats)?.[1] ?? 0))
      .reduce((a, b) => a + b)

  it('make one call to the origin for 40 cold reads', async () => {
    const shop = await openShop(apps)
    const release = shop.holdNext()
    const before = await callsOf('mget')
    const reads = shop.readAll(10)
    await expect.poll(() => callsOf('mget')).toBe(before + 40)
    release()
    expect(await reads).toEqual(Array(40).fill(1))
    expect(shop.reads).toBe(1)
  })

  it('read nothing stale once a write or revalidate has ended, and list no keys', async () => {
    const shop = await openShop(apps)
    const listings = async () => (await callsOf('keys')) + (await callsOf('scan'))
    const before = await listings()
    await apps[0].ask('read')
    for (let round = 0; round < 8; round++) {
      if (round < 4) await apps[round % 4]!.ask('write')
      else {
        shop.edition++
        await apps[round % 4]!.ask('revalidate', 'books')
      }
      expect(await shop.readAll()).toEqual(Array(4).fill(shop.edition))
    }
    expect(shop.reads).toBe(9)
    expect(await listings()).toBe(before)
  })

  it('lose only the entries of a tag to it, and all to clearCache', async () => {
    const shop = await openShop(apps)
    const readBoth = (app: App) => Promise.all([app.ask('read'), app.ask('read', '/new', { tags: ['new'] })])
    await readBoth(apps[0])
    shop.edition++
    await apps[1].ask('revalidate', 'new')
    expect(await readBoth(apps[2])).toEqual([1, 2])
    shop.edition++
    await apps[3].ask('clearCache')
    expect(await readBoth(apps[3])).toEqual([3, 3])
  })

  it('do not store a slow read that ends after another has invalidated', async () => {
    const shop = await openShop(apps)
    const release = shop.holdNext()
    const slow = apps[0].ask('read')
    await expect.poll(() => shop.reads).toBe(1)
    await apps[1].ask('write')
    release()
    expect(await slow).toBe(1)
    await expect.poll(() => lifetimes(shop.prefix, 'lock')).toEqual([])
    expect(await lifetimes(shop.prefix, 'entry')).toEqual([])
    expect(await shop.readAll()).toEqual([2, 2, 2, 2])
  })

  it('do not join a request that left before another had invalidated', async () => {
    const shop = await openShop(apps, { store: { lockTtl: 100 }, options: { dedupe: 'share' } })
    const release = shop.holdNext()
    const slow = apps[0].ask('read')
    await expect.poll(() => shop.reads).toBe(1)
    await apps[1].ask('write')
    expect(await apps[0].ask('read')).toBe(2)
    release()
    await slow
  })

  it('keep a newer entry from a slower read that began earlier', async () => {
    const shop = await openShop(apps, { store: { lockTtl: 100 } })
    const release = shop.holdNext()
    const slow = apps[0].ask('read')
    await expect.poll(() => shop.reads).toBe(1)
    shop.edition++
    await apps[1].ask('read')
    await expect.poll(() => lifetimes(shop.prefix, 'entry')).toHaveLength(1)
    release()
    expect([await slow, await apps[0].ask('read')]).toEqual([1, 2])
  })

  it('go on with one more call when the holder of the lock is killed', async () => {
    const doomed = await startApp(libraries[0], address)
    onTestFinished(doomed.kill)
    const shop = await openShop([doomed, ...apps], { store: { lockTtl: 3000 } })
    shop.holdNext()
    void doomed.ask('read')
    await expect.poll(() => shop.reads).toBe(1)
    doomed.kill()
    expect(await Promise.all(apps.map((app) => app.ask('read')))).toEqual([1, 1, 1, 1])
    expect(shop.reads).toBe(2)
  })

  it('each get the failure of an origin that fails, and leave no lock', async () => {
    const shop = await openShop(apps)
    shop.status = 500
    const failures = await Promise.all(apps.map((app) => app.ask('read').catch((error) => error.message)))
    expect(failures).toEqual(Array(4).fill(expect.stringContaining('500')))
    await expect.poll(() => lifetimes(shop.prefix, 'lock')).toEqual([])
  })

  it.each([
    [{ ttl: 60_000 }, (left: number) => left > 0],
    [{ ttl: 3_600_000, staleTtl: 3_600_000 }, (left: number) => left > 7_000_000],
    [{ key: 'books' }, (left: number) => left === -1],
  ])('give every key the end that %j calls for', async (cache, isRight) => {
    const shop = await openShop(apps, { options: { cache } })
    await apps[0].ask('read')
    await expect.poll(() => lifetimes(shop.prefix, 'entry')).toHaveLength(1)
    expect((await lifetimes(shop.prefix)).filter((left) => !isRight(left))).toEqual([])
  })

  it.skipIf(cluster)(
    'go to the origin while Redis is stopped, and make an invalidation good when it is back',
    async () => {
      const [server] = nodes
      const connections = () => Promise.all(apps.map((app) => app.ask('isConnected')))
      const shop = await openShop(apps)
      await shop.readAll()
      await server!.cli('save')
      await server!.stop()
      await expect.poll(connections).not.toContain(true)
      expect(await apps[0].ask('write')).toBe(2)
      expect(await apps[0].ask('errors')).toEqual([expect.stringContaining('An invalidation failed')])
      expect(await shop.readAll()).toEqual([2, 2, 2, 2])

      await server!.start()
      expect(await lifetimes(shop.prefix, 'entry')).toHaveLength(1)
      await expect.poll(connections).not.toContain(false)
      // The process that wrote makes no further request, and the others see its write all the same.
      await expect.poll(() => apps[1].ask('read')).toBe(2)
      const { reads } = shop
      expect(await shop.readAll()).toEqual([2, 2, 2, 2])
      expect(shop.reads).toBe(reads)
    },
  )

  it.skipIf(cluster)('go to the origin while Redis hangs', async () => {
    const shop = await openShop(apps, { store: { timeout: 500 } })
    await shop.readAll()
    nodes[0]!.signal('SIGSTOP')
    onTestFinished(() => void nodes[0]!.signal('SIGCONT'))
    expect(await apps[0].ask('write')).toBe(2)
    expect(await shop.readAll()).toEqual([2, 2, 2, 2])
    expect(await apps[1].ask('errors')).toEqual([expect.stringContaining('did not answer within 500 ms')])
  })

  it.skipIf(cluster)('read nothing from Redis while it refuses their own invalidation', async () => {
    const shop = await openShop(apps)
    await shop.readAll()
    await nodes[0]!.cli('acl', 'setuser', 'default', '-del')
    onTestFinished(async () => void (await nodes[0]!.cli('acl', 'setuser', 'default', '+del')))
    await apps[0].ask('write')
    expect([await apps[1].ask('read'), await apps[0].ask('read')]).toEqual([1, 2])
  })
})
