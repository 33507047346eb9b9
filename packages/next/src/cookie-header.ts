import { cookies, headers } from 'next/headers'
import { isRenderingShell } from './work'

function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** The visitor's cookies as they now are. An action may have changed them, which only `cookies()` knows. */
export async function cookieHeader(): Promise<string> {
  // There `cookies()` throws. What never ends leaves a hole in the shell, to be filled for each visitor.
  if (isRenderingShell()) return new Promise(() => {})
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
