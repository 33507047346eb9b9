// Runs before each test file. Files share a worker, so it first undoes what the last one may have left there.
import axios from 'axios'
import { vi } from 'vitest'

// Our own modules load afresh, with a new default client. Those in node_modules do not.
vi.resetModules()
vi.useRealTimers()
vi.unstubAllEnvs()
vi.unstubAllGlobals()
axios.interceptors.request.clear()
axios.interceptors.response.clear()

if (typeof document !== 'undefined') {
  document.body.replaceChildren()
  localStorage.clear()
  sessionStorage.clear()
}

// Loopback is reached directly, whatever proxy the machine names, and by Node's own sockets under jsdom too.
axios.defaults.proxy = false
axios.defaults.adapter = 'http'
