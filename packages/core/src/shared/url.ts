export const isAbsolute = (url = ''): boolean => /^([a-z][a-z\d+.-]*:)?\/\//i.test(url)

export const joinURL = (base: string | undefined, path: string | undefined): string | undefined =>
  base && path && !isAbsolute(path) ? `${base.replace(/\/+$/, '')}/${path.replace(/^\/+/, '')}` : path || base
