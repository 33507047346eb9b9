import { isObject } from '../shared/values'

const HINT = 'A server has no page to resolve a relative `baseURL` against: give it an absolute one.'

/** The address that Node could not parse. Under the fetch adapter, its error is the cause of a cause. */
function invalidURLOf(error: unknown, depth = 0): unknown {
  if (!isObject(error) || depth > 2) return
  return (error.code === 'ERR_INVALID_URL' && error.input) || invalidURLOf(error.cause, depth + 1)
}

/** Node says only "Invalid URL", of an address that works in every browser. */
export function explainRelativeURL(error: unknown): void {
  const url = invalidURLOf(error)
  if (typeof url !== 'string' || /^[a-z][a-z\d+.-]*:/i.test(url)) return
  Object.assign(error as Error, { message: `Invalid URL "${url.split('?')[0]}". ${HINT}` })
}
