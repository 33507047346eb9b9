import { once } from 'node:events'
import { createServer } from 'node:http'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { createApi } from './api'
import type { ApiOptions } from './api'
import { siteRoutes } from './sites'

const LOOPBACK = '127.0.0.1'

export interface ServerOptions extends ApiOptions {
  /** The port to try first. If it is taken or not given, the system picks a free one. */
  port?: number
  /** Folders of built pages, by the name under which to serve them. */
  sites?: Record<string, string>
}

export interface DemoServer {
  origin: string
  close(): void
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    if (!port || (error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error
    await listen(server, 0)
  }
}

/** Serves the API and the sites from one origin, to this machine only. */
export async function startServer({ port = 0, sites = {}, ...apiOptions }: ServerOptions = {}): Promise<DemoServer> {
  const app = new Hono().route('/api', createApi(apiOptions)).route('/', siteRoutes(sites))
  const server = createServer(getRequestListener(app.fetch))
  await listen(server, port)
  return {
    origin: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  }
}
