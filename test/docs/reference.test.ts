import { dirname, join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import tsconfig from '../../tsconfig.json' with { type: 'json' }
import { entries } from '../packages/entries.mjs'
import { read } from './pages'

const sources: Record<string, string[]> = {
  ...tsconfig.compilerOptions.paths,
  '@maxios/nuxt/cookies': ['packages/nuxt/src/runtime/forward-cookies.ts'],
}
const sections = read('docs/reference.md').split(/^## /m)

/** Values and types alike. It reads syntax alone, which is far quicker than a compiler run. */
function exportsOf(path: string): string[] {
  const { statements } = ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest)
  return statements.flatMap((statement) => {
    if (ts.isExportAssignment(statement)) return 'default'
    if (ts.isExportDeclaration(statement)) {
      const { exportClause: clause, moduleSpecifier: from } = statement
      if (!clause) return exportsOf(join(dirname(path), `${(from as ts.StringLiteral).text}.ts`))
      return ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : clause.name.text
    }
    const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)?.map(({ kind }) => kind)) || []
    if (!modifiers.includes(ts.SyntaxKind.ExportKeyword)) return []
    if (modifiers.includes(ts.SyntaxKind.DefaultKeyword)) return 'default'
    const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement]
    return declarations.map((declaration) => (declaration as { name: ts.Identifier }).name.text)
  })
}

const publicEntries = entries.map(({ name }) => name).filter((name) => !name.endsWith('/internal'))

test.each(publicEntries)('the reference names every export of %s', (entry) => {
  expect(sources, 'where each entry has its source').toHaveProperty([entry])
  const names = exportsOf(sources[entry]![0]!)
  const section = sections.find((text) => text.startsWith(`\`${entry}\`\n`)) ?? ''
  const listed = [...section.matchAll(/`(\w+)[`(<]/g)].map(([, name]) => name)

  expect(names).not.toEqual([])
  expect(names.filter((name) => !listed.includes(name))).toEqual([])
})
