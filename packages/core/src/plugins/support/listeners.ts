import { guarded } from '../../shared/run'

export interface Listeners {
  subscribe(listener: () => void): () => void
  notify(): void
}

export function createListeners(): Listeners {
  // Each subscription is an object of its own, so that one function can subscribe twice and leave once.
  const subscriptions = new Set<{ listener: () => void }>()
  return {
    subscribe(listener) {
      const subscription = { listener }
      subscriptions.add(subscription)
      return () => {
        subscriptions.delete(subscription)
      }
    },
    notify() {
      for (const subscription of [...subscriptions]) {
        // An earlier listener may have ended it.
        if (subscriptions.has(subscription)) guarded(subscription.listener)
      }
    },
  }
}
