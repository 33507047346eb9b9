import type { Plugin } from 'rolldown'

/** Uses of a flag, as against its declaration and imports, stand in a condition. */
const usesOf = (flag: string): RegExp => new RegExp(`(?<=if \\(|&& )${flag}\\b|\\b${flag}(?=\\s+(&&|\\?))`, 'g')

/** Rewrites the flags of `shared/environment.ts` into what an app's bundler can see through. */
export const environment = (target: 'anywhere' | 'browser'): Plugin => ({
  name: 'environment',
  transform: {
    filter: { id: /(?<!\.d)\.ts$/, code: /DEVELOPMENT|MAY_BE_SERVER/ },
    handler(source) {
      // The flag comes first, because it is false where there is no `process` to read.
      const code = source.replace(usesOf('DEVELOPMENT'), '(DEVELOPMENT && process.env.NODE_ENV !== "production")')
      return target === 'browser' ? code.replace(usesOf('MAY_BE_SERVER'), 'false') : code
    },
  },
})
