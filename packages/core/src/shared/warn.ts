const given = /* @__PURE__ */ new Set<string>()

/** Tells a developer of a mistake, the first time that it is made. Say what the cause is, and what the remedy. */
export function warnOnce(message: string): void {
  if (given.has(message)) return
  given.add(message)
  console.warn(`[maxios] ${message}`)
}
