import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'rolldown'
import type { TestProject } from 'vitest/node'

declare module 'vitest' {
  interface ProvidedContext {
    /** A folder with `react/`, `vue/` and `library.js`. */
    built: string
  }
}

const vite = join(createRequire(import.meta.url).resolve('vite/package.json'), '../bin/vite.js')

/** Only the development builds of React and Vue warn. Vite picks them by NODE_ENV, which Vitest has set for itself. */
function buildDemo(folder: string, outDir: string): void {
  execFileSync(process.execPath, [vite, 'build', '--outDir', outDir, '--minify', 'false', '--logLevel', 'error'], {
    cwd: folder,
    env: { ...process.env, NODE_ENV: 'development' },
    stdio: 'inherit',
  })
}

export default async function setup(project: TestProject) {
  const { root } = project.config
  const built = mkdtempSync(join(tmpdir(), 'maxios-browser-'))
  for (const name of ['react', 'vue']) buildDemo(join(root, `apps/demo-${name}`), join(built, name))
  await build({
    input: join(root, 'test/browser/pages/library.ts'),
    platform: 'browser',
    // Its `paths` would lead to the sources.
    tsconfig: false,
    output: { file: join(built, 'library.js') },
  })
  project.provide('built', built)
  return () => rmSync(built, { recursive: true })
}
