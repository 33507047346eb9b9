import type { LogEntry } from '@maxios/core/plugins'
import { createStore } from './store'
import type { Store } from './store'

const KEPT = 100

export interface SentRequest extends Pick<LogEntry, 'method' | 'duration' | 'attempt'> {
  id: number
  path: string
  /** The status, or why there is none. */
  outcome: string
  tone: 'good' | 'bad' | 'muted'
}

const [store, set] = createStore<readonly SentRequest[]>([])
let count = 0

/** The requests that went out, newest first. One that the cache answered, or that joined another, is not among them. */
export const requestLog: Store<readonly SentRequest[]> = store

export const clearRequestLog = (): void => set([])

function outcomeOf({ status, code }: LogEntry): Pick<SentRequest, 'outcome' | 'tone'> {
  if (status) return { outcome: `${status}`, tone: status < 400 ? 'good' : 'bad' }
  return code === 'ERR_CANCELED' ? { outcome: 'aborted', tone: 'muted' } : { outcome: 'no reply', tone: 'bad' }
}

export function logRequest(entry: LogEntry): void {
  const { method, url, duration, attempt } = entry
  const sent = { id: ++count, method, path: url.replace(/^\/api/, ''), duration, attempt, ...outcomeOf(entry) }
  set([sent, ...store.getSnapshot()].slice(0, KEPT))
}
