// nginx and the backend behind it, on free ports of loopback, for the length of the current test.
import { fork, spawn } from 'node:child_process'
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { onTestFinished, vi } from 'vitest'

const HOST = '127.0.0.1'

/** Ports that are free, and differ from each other. */
async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, HOST))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => (server.address() as AddressInfo).port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

async function kill(child: ChildProcess): Promise<void> {
  if (child.kill('SIGKILL')) await once(child, 'exit')
}

/** As one process, nginx stays the user who started it. Every path is under its prefix, so that any user may. */
const configOf = (port: number, backendPort: number) => `
  daemon off;
  master_process off;
  pid nginx.pid;
  error_log error.log;
  events {}
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`).join(' ')}
    server {
      listen ${HOST}:${port};
      location / { proxy_pass http://${HOST}:${backendPort}; }
    }
  }`

export async function startNginx() {
  const [port, backendPort] = (await freePorts(2)) as [number, number]
  const prefix = mkdtempSync(join(tmpdir(), 'maxios-nginx-'))
  onTestFinished(() => rmSync(prefix, { recursive: true }))
  writeFileSync(join(prefix, 'nginx.conf'), configOf(port, backendPort))

  // Debian keeps nginx in a folder that is only on root's path.
  const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` }
  const nginx = spawn('nginx', ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr'], { env, stdio: 'inherit' })
  await once(nginx, 'spawn').catch((cause) => {
    throw new Error('Could not start nginx. On Debian: apt-get install nginx', { cause })
  })
  onTestFinished(() => kill(nginx))
  const origin = `http://${HOST}:${port}`
  await vi.waitFor(() => fetch(origin, { method: 'HEAD' }), { timeout: 30_000 })

  /** Starts a backend that has events up to `last`, and sends `tail` after that one. */
  async function startBackend(last: number, tail = '') {
    const backend = fork(join(import.meta.dirname, 'backend.mjs'), [`${backendPort}`, `${last}`, tail], {
      execArgv: [],
    })
    onTestFinished(() => kill(backend))
    await once(backend, 'message')
    return { kill: () => kill(backend) }
  }

  return { origin, startBackend }
}
