// Works out from the paths alone which reads a write makes stale.
import type { Operation } from './read'

const READS = new Set(['get', 'head', 'options'])

export interface Tags {
  tags?: string[]
  invalidates?: string[]
}

/** A path's segments, with the usual other spellings undone: `/books.json`, `/Books({id})` and `/books/{id}:lend`. */
function segmentsOf(url: string): string[] {
  return url
    .replace(/\?.*/s, '')
    .replace(/\.(json|xml|\{format\})$/, '')
    .replace(/\('?(\{[^{}]+\})'?\)/g, '/$1')
    .replace(/:(\w+)$/, '/$1')
    .split('/')
    .filter(Boolean)
}

const isVariable = (segment: string | undefined): boolean => !!segment?.includes('{')

const toPath = (segments: string[]): string => `/${segments.join('/')}`

const toBranch = (segments: string[]): string => toPath([...segments, '**'])

/** One path may call its placeholder `id`, and the path below it `bookId`. */
const shapeOf = (segments: string[]): string => toPath(segments).replace(/\{[^{}]*\}/g, '{}')

/** From the root to the path itself. */
const prefixesOf = (segments: string[]): string[][] => [[], ...segments.map((_, index) => segments.slice(0, index + 1))]

export class Resources {
  /** The shapes of the paths that are read. */
  #read = new Set<string>()
  /** Those with a read at or below them. */
  #readBelow = new Set<string>()
  /** Those with items, as `/books` has `/books/{id}`. */
  #collections = new Set<string>()
  /** Every path that a tag can name. */
  readonly paths = new Set<string>()

  constructor(operations: Operation[]) {
    for (const { method, url } of operations) {
      const segments = segmentsOf(url)
      if (READS.has(method)) this.#read.add(shapeOf(segments))
      for (const prefix of prefixesOf(segments)) {
        this.paths.add(toPath(prefix))
        if (READS.has(method)) this.#readBelow.add(shapeOf(prefix))
        if (isVariable(segments[prefix.length])) this.#collections.add(shapeOf(prefix))
      }
    }
  }

  tagsOf({ method, url }: Operation): Tags {
    const segments = segmentsOf(url)
    if (READS.has(method)) return { tags: this.#ofRead(segments) }
    return method === 'trace' ? {} : { invalidates: this.#ofWrite(method, segments) }
  }

  /** `/books/search`, beside `/books/{id}`, is another view of `/books`. */
  #ofRead(segments: string[]): string[] {
    const parent = segments.slice(0, -1)
    const isView = parent.length > 0 && !isVariable(segments.at(-1)) && this.#collections.has(shapeOf(parent))
    return isView ? [toPath(segments), toPath(parent)] : [toPath(segments)]
  }

  #ofWrite(method: string, segments: string[]): string[] {
    const shape = shapeOf(segments)
    const stale = prefixesOf(segments)
      .slice(0, -1)
      // The root is a list only where items lie right under it. Elsewhere it is an index that no write changes.
      .filter((above) => (above.length > 0 ? this.#isShown(above) : isVariable(segments[0])))
      .map(toPath)
    // A POST to a list adds an item, and leaves the others as they are.
    const isList = segments.length === 0 || (this.#collections.has(shape) && !isVariable(segments.at(-1)))
    if (method === 'post' && isList) stale.push(toPath(segments))
    else if (this.#readBelow.has(shape)) stale.push(toBranch(segments))
    return stale
  }

  #isShown(segments: string[]): boolean {
    const shape = shapeOf(segments)
    return this.#read.has(shape) || this.#collections.has(shape)
  }
}
