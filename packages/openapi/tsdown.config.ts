import { readFileSync } from 'node:fs'
import { defineConfig } from 'tsdown'

/** Gives a file's text for an import that ends in `?raw`, as Vite does in the tests. */
export const rawImports = {
  name: 'raw-imports',
  load(id: string): string | undefined {
    if (!id.endsWith('?raw')) return undefined
    return `export default ${JSON.stringify(readFileSync(id.slice(0, -'?raw'.length), 'utf8'))}`
  },
}

export default defineConfig({
  entry: 'src/main.ts',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  fixedExtension: true,
  dts: false,
  plugins: [rawImports],
})
