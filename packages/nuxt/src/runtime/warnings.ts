import { getHeader, warnOnce } from '@maxios/core/internal'
import type { Plan } from '@maxios/core/internal'
import type { RequestEvent } from './visitor'

/** Warns in production too, because this mistake gives one visitor another's data. */
export function warnOfSharedCredentials({ task }: Plan, event: RequestEvent): void {
  const config = task.calls[0]?.client.root.config
  if (typeof config !== 'object') return
  for (const name of ['cookie', 'authorization']) {
    const own = event.node.req.headers[name]
    if (!own || getHeader(config.headers, name) !== own) continue
    warnOnce(
      `globalConfig holds a visitor's ${name} header. All visitors share that config, so they get each other's data. ` +
        'Remove `useRequestHeaders()` from it. To send cookies, pass `use: [forwardCookies()]`.',
    )
  }
}
