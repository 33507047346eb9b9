// Redis servers on free ports of loopback, and clients for them. The tests and the benchmark both use these.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'

export const LIBRARIES = ['redis', 'ioredis']
const HOST = '127.0.0.1'

async function freePort() {
  const server = createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function until(what, holds) {
  const deadline = Date.now() + 60_000
  while (!(await holds().catch(() => false))) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`)
    await sleep(50)
  }
}

export async function startRedis(...settings) {
  const port = await freePort()
  const dir = mkdtempSync(join(tmpdir(), 'maxios-redis-'))
  const args = ['--bind', HOST, '--port', port, '--dir', dir, '--save', '', ...settings].map(String)
  let child
  const server = {
    port,
    /** Runs a command, and gives what redis-cli prints. */
    async cli(...command) {
      const { stdout } = await promisify(execFile)('redis-cli', ['-h', HOST, '-p', port, ...command].map(String))
      return stdout.trim()
    },
    async start() {
      child = spawn('redis-server', args, { stdio: 'ignore' })
      await once(child, 'spawn').catch((cause) => {
        throw new Error('Could not start redis-server. On Debian: apt-get install redis-server', { cause })
      })
      await until('Redis to start', async () => (await server.cli('ping')) === 'PONG')
    },
    signal: (name) => child.kill(name),
    async stop() {
      if (child.kill('SIGKILL')) await once(child, 'exit')
    },
    async remove() {
      await server.stop()
      rmSync(dir, { recursive: true })
    },
  }
  await server.start()
  return server
}

/** Three nodes, each with a third of the slots. */
export async function startCluster() {
  const nodes = []
  for (const slots of [
    [0, 5460],
    [5461, 10922],
    [10923, 16383],
  ]) {
    const busPort = await freePort()
    const node = await startRedis('--cluster-enabled', 'yes', '--cluster-port', busPort)
    await node.cli('cluster', 'addslotsrange', ...slots)
    for (const other of nodes) await other.cli('cluster', 'meet', HOST, node.port, busPort)
    nodes.push(node)
  }
  for (const node of nodes) {
    await until('the cluster', async () => (await node.cli('cluster', 'info')).includes('cluster_state:ok'))
  }
  return nodes
}

/** Gives a connected client, and the way to close it. */
export async function connect(library, { port, cluster }) {
  if (library === 'redis') {
    const { createClient, createCluster } = await import('redis')
    const socket = { host: HOST, port, reconnectStrategy: 50 }
    const redis = cluster ? createCluster({ rootNodes: [{ socket }] }) : createClient({ socket })
    // Without a listener, a lost connection would end the process.
    await redis.on('error', () => {}).connect()
    return { redis, close: () => redis.destroy() }
  }
  const { Cluster, Redis } = await import('ioredis')
  const redis = cluster
    ? new Cluster([{ host: HOST, port }], { slotsRefreshTimeout: 30_000 })
    : new Redis({ host: HOST, port, retryStrategy: () => 50 })
  await once(
    redis.on('error', () => {}),
    'ready',
  )
  return { redis, close: () => redis.disconnect() }
}
