// Compares the public API of the built packages with api-report.md. With --update, it rewrites that file instead.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor'
import { format, resolveConfig } from 'prettier'
import ts from 'typescript'
import { entriesOf, packages, root } from './packages.mjs'

const committed = join(root, 'api-report.md')
const temp = join(root, '.cache/api')

/** One module with a namespace for each entry, so that the report has a type only once, however many entries use it. */
function gatherEntries() {
  const names = packages.flatMap(({ manifest }) => entriesOf(manifest)).map(({ name }) => name)
  const lines = names
    .filter((name) => !name.endsWith('/internal'))
    .map((name) => {
      const namespace = name.replace('@maxios/', '').replace(/\W/g, '_')
      return `import * as ${namespace} from '${name}'\nexport { ${namespace} }\n`
    })
  const path = join(temp, 'entries.d.mts')
  writeFileSync(path, lines.join(''))
  return path
}

/** The declarations of all that `entry` exports, and of every type that they refer to, sorted by name. */
function extractDeclarations(entry) {
  const compilerOptions = { module: 'preserve', target: 'es2022', types: [], skipLibCheck: true }
  const ignored = { default: { logLevel: 'none' } }
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      bundledPackages: packages.map(({ manifest }) => manifest.name),
      compiler: { overrideTsconfig: { files: [entry], compilerOptions } },
      apiReport: { enabled: true, includeForgottenExports: true, reportFolder: temp, reportTempFolder: temp },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: ignored,
        tsdocMessageReporting: ignored,
      },
    },
  })
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error')
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded) {
    throw new Error('API Extractor could not read the built types.')
  }
  return /^```ts\s(.*)^```/ms.exec(readFileSync(join(temp, 'maxios.api.md'), 'utf8'))[1]
}

/** Drops comments, which are no part of the API, and wraps long types, so that a diff points at what has changed. */
async function tidy(declarations) {
  const source = ts.createSourceFile('api.d.ts', declarations, ts.ScriptTarget.Latest)
  const code = ts.createPrinter({ removeComments: true }).printFile(source)
  return format(code, { ...(await resolveConfig(committed)), filepath: source.fileName })
}

/** A section for each command, with the flags that its help lists. */
function describeCommands({ folder, manifest }) {
  return Object.entries(manifest.bin ?? {}).map(([name, program]) => {
    const help = execFileSync(process.execPath, [join(folder, program), '--help'], { encoding: 'utf8' })
    const flags = help.match(/(?<=^ +)(-\w, )?--[\w-]+( <\w+>)?/gm)
    return `## Flags of \`${name}\`\n\n\`\`\`\n${flags.join('\n')}\n\`\`\`\n`
  })
}

rmSync(temp, { recursive: true, force: true })
mkdirSync(temp, { recursive: true })

const report = `# API report

\`npm run api:update\` writes this file from the built packages, with [API Extractor](https://api-extractor.com/).
Each entry is a namespace that lists its exports: \`core_plugins\` is \`@maxios/core/plugins\`. A suffix such as \`_2\` or
\`$1\` tells apart two declarations with the same name.

## Types

\`\`\`ts
${await tidy(extractDeclarations(gatherEntries()))}\`\`\`

${packages.flatMap(describeCommands).join('\n')}`

if (process.argv.includes('--update')) {
  writeFileSync(committed, report)
} else if (readFileSync(committed, 'utf8').replaceAll('\r\n', '\n') === report) {
  console.log('The public API matches api-report.md.')
} else {
  const built = join(temp, 'api-report.md')
  writeFileSync(built, report)
  spawnSync('git', ['--no-pager', 'diff', '--no-index', committed, built], { stdio: 'inherit' })
  console.error('The public API differs from api-report.md. If you meant to change it, run `npm run api:update`.')
  process.exitCode = 1
}
