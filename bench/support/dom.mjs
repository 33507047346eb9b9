import { JSDOM } from 'jsdom'

const { window } = new JSDOM('<!doctype html><body></body>', { url: 'http://localhost/', pretendToBeVisual: true })
for (const name of ['window', 'document', 'navigator', 'Element', 'SVGElement', 'Node']) {
  Object.defineProperty(globalThis, name, { value: window[name], configurable: true })
}

/** Resolves `all` once `count` different components have rendered with data. */
export function countdown(count) {
  const seen = new Set()
  let resolve
  const all = new Promise((settle) => (resolve = settle))
  return { all, shown: (id) => seen.add(id).size === count && resolve() }
}
