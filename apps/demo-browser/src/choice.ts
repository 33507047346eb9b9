import { createStore } from './store'
import type { Store } from './store'

/** What is open beside the list: a book by its id, the form for a new one, or nothing. */
export type Choice = number | 'new' | undefined

function readAddress(): Choice {
  const value = new URLSearchParams(location.search).get('book') ?? ''
  if (value === 'new') return value
  return /^[1-9]\d*$/.test(value) ? Number(value) : undefined
}

const addressOf = (choice: Choice): string => (choice ? `?book=${choice}` : location.pathname)

const [store, set] = createStore(readAddress())

addEventListener('popstate', () => set(readAddress()))

/** It lives in the address, so Back, a reload and a link all work. */
export const choice: Store<Choice> = store

export function choose(next: Choice): void {
  if (next === store.getSnapshot()) return
  history.pushState(null, '', addressOf(next))
  set(next)
}

/** If `former` is still open, puts `next` in its place, so that Back does not lead to what has gone. */
export function replaceChoice(former: Choice, next: Choice): void {
  if (former !== store.getSnapshot()) return
  history.replaceState(null, '', addressOf(next))
  set(next)
}
