import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { manual, read, root } from './pages'

const proseOf = (page: string) => read(page).replace(/^```.*?^```/gms, '')

function linksOf(page: string) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }))
}

function anchorsOf(page: string) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading!.toLowerCase())
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'))
}

test('every link leads to a file, and to a heading in it', () => {
  const broken = ['README.md', 'CONTRIBUTING.md', ...manual].flatMap((page) =>
    linksOf(page)
      .filter(
        ({ target, anchor }) => !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor)),
      )
      .map(({ target, anchor }) => `${page} -> ${target}#${anchor}`),
  )
  expect(broken).toEqual([])
})

test('every page is listed in the README or the reference', () => {
  const listed = ['README.md', 'docs/reference.md'].flatMap(linksOf).map(({ target }) => target)
  expect(manual.filter((page) => !listed.includes(page))).toEqual([])
})
