// A visit is all the work that one HTTP request causes on a server. Only a framework can say which one is under way.

/** What a framework's package tells core about its server. */
export interface VisitTracker {
  /** An object that lasts as long as the current visit, or nothing outside any. */
  getStore(): object | undefined
}

/** A framework may bundle core several times, so its tracker is on the global object, where every copy finds it. */
export const VISITS: unique symbol = /* @__PURE__ */ Symbol.for('maxios.visits')

const tracker = (): VisitTracker | undefined => (globalThis as { [VISITS]?: VisitTracker })[VISITS]

export const tracksVisits = (): boolean => !!tracker()

export const currentVisit = (): object | undefined => tracker()?.getStore()
