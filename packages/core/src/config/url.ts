import type { AxiosConfig } from './types'

export const isAbsolute = (url = ''): boolean => /^([a-z][a-z\d+.-]*:)?\/\//i.test(url)

export const joinURL = (base: string | undefined, path: string | undefined): string | undefined =>
  base && path && !isAbsolute(path) ? `${base.replace(/\/+$/, '')}/${path.replace(/^\/+/, '')}` : path || base

/** Fills segments like `:name` and `{name}`. The last alternative swallows the query, where such text is not a placeholder. */
export const fillPath = (url: string, values: AxiosConfig['pathParams'] = {}): string =>
  url.replace(
    /(^|\/)(?::([a-z_]\w*)|\{([\w-]+)\})|[?#].*/gi,
    (match, start: string, colon?: string, braces?: string) => {
      const name = colon ?? braces
      if (!name) return match
      const value = values[name] ?? ''
      // No encoding protects `.` and `..`: a URL parser would step out of the path.
      if (Object(value) === value || /^\.{0,2}$/.test(`${value}`)) {
        throw new TypeError(`Path parameter "${name}" is missing, empty, "." or "..". Set pathParams.${name}.`)
      }
      return start + encodeURIComponent(`${value}`)
    },
  )
