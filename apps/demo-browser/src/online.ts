import { createStore } from './store'
import type { Store } from './store'

const [store, set] = createStore(navigator.onLine)

for (const type of ['online', 'offline']) addEventListener(type, () => set(navigator.onLine))

export const online: Store<boolean> = store
