import { warnOnce } from '@maxios/core/internal'
import { cookies, headers } from 'next/headers'
import { currentAudience, isAfterResponse } from './work'

function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** The visitor's cookies as they now are. An action may have changed them, which only `cookies()` knows. */
async function readCookies(): Promise<string> {
  const current = (await cookies()).getAll()
  // Next decodes values. An API may not, so those that are unchanged go on as the browser spelled them.
  const pairs = (await headers()).get('cookie')?.split(/; */) ?? []
  const spellings = new Map(pairs.map((pair) => [decode(pair), pair]))
  return current
    .flatMap(({ name, value }) => {
      const unchanged = spellings.get(`${name}=${value}`)
      // One that has been deleted stays in the list, empty.
      return unchanged ?? (value ? `${name}=${encodeURIComponent(value)}` : [])
    })
    .join('; ')
}

/** Next allows `cookies()` in the `after()` of an action or a route handler, but not in that of a page. */
function giveUpCookies(): string {
  warnOnce(
    "A request from a page's after() is sent without the visitor's cookies, because Next.js does not give them there. " +
      'Read them before after(), and pass them as its `Cookie` header. If it needs none, pass `public: true`.',
  )
  return ''
}

/** The `Cookie` header for a request that is made now. It is empty for work that is not for one visitor. */
export async function cookieHeader(): Promise<string> {
  const audience = currentAudience()
  if (audience === 'everyone') return ''
  // There `cookies()` throws. What never ends leaves a hole in the shell, to be filled for each visitor.
  if (audience === 'shell') return new Promise(() => {})
  return isAfterResponse() ? readCookies().catch(giveUpCookies) : readCookies()
}
