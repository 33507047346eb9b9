/**
 * In a browser, Nuxt shows its error page only for an error of its own that is `fatal`. A failure is marked as one,
 * rather than replaced, so that code which catches it still gets the `AxiosError` or `BusinessError`.
 */
export function markForErrorPage(reason: unknown): void {
  if (!(reason instanceof Error) || !Object.isExtensible(reason)) return
  const mark = { value: true, configurable: true }
  Object.defineProperties(reason, { __nuxt_error: mark, fatal: mark })
}
