// Whose request the server is working on. Nitro and the Vue app are bundled apart, so they meet on the global object.

/** What we read of an h3 event. */
export interface RequestEvent {
  node: { req: { headers: Record<string, string | undefined> } }
  /** Nitro sets `cache` while it renders a reply that it will give to other visitors too. */
  context: { cache?: { options?: { varies?: string[] } } }
}

export const VISITS: unique symbol = /* @__PURE__ */ Symbol.for('maxios.nuxt.visits')

export interface WithVisits {
  [VISITS]?: { getStore(): RequestEvent | undefined }
}

/** The visitor's cookies. There are none in a browser, outside a request, or for a reply that Nitro caches for all. */
export function currentCookies(): string | undefined {
  const event = (globalThis as WithVisits)[VISITS]?.getStore()
  const cache = event?.context.cache
  if (cache && !cache.options?.varies?.some((name) => name.toLowerCase() === 'cookie')) return
  return event?.node.req.headers.cookie
}
