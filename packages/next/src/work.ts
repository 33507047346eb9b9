// What Next is doing at this moment. It has no public way to ask, short of `cookies()`, which makes a page dynamic.
import { workUnitAsyncStorage } from 'next/dist/server/app-render/work-unit-async-storage.external'

/** Work whose result is for everyone: `'use cache'`, `unstable_cache` and `generateStaticParams`. */
const FOR_EVERYONE = new Set(['cache', 'unstable-cache', 'build-time-generator'])

export function hasVisitor(): boolean {
  const work = workUnitAsyncStorage.getStore()
  return !!work && !FOR_EVERYONE.has(work.type)
}

/** Under `cacheComponents`, whether client components are being rendered ahead of any visitor. */
export function isRenderingShell(): boolean {
  const type = workUnitAsyncStorage.getStore()?.type
  return type === 'prerender-client' || type === 'validation-client'
}

/** One object for a page's metadata, Server Components and client components. Nothing in an action or a route handler. */
export function currentRender(): object | undefined {
  const work = workUnitAsyncStorage.getStore()
  return work?.phase === 'render' ? work : undefined
}
