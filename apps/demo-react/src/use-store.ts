import type { Store } from '@maxios/demo-browser'
import { useSyncExternalStore } from 'react'

export const useStore = <Value>(store: Store<Value>): Value => useSyncExternalStore(store.subscribe, store.getSnapshot)
