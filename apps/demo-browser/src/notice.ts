import { createStore } from './store'
import type { Store } from './store'

const SHOWN_FOR = 6000

const [store, set] = createStore('')
let timer: ReturnType<typeof setTimeout> | undefined

/** A passing message, for news that belongs to no one form. */
export const notice: Store<string> = store

export function notify(message: string): void {
  set(message)
  clearTimeout(timer)
  timer = setTimeout(() => set(''), SHOWN_FOR)
}
