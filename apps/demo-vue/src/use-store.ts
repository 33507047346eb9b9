import type { Store } from '@maxios/demo-browser'
import { onScopeDispose, shallowRef } from 'vue'
import type { Ref } from 'vue'

export function useStore<Value>(store: Store<Value>): Readonly<Ref<Value>> {
  const value = shallowRef(store.getSnapshot())
  onScopeDispose(store.subscribe(() => (value.value = store.getSnapshot())))
  return value
}
