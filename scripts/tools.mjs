// Other package managers and another Node, each installed in .cache/tools when it is first needed.
import { execSync } from 'node:child_process'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { root } from './packages.mjs'

/** Installs `tool`, such as `node@24`, and gives the folder of its commands. */
function install(tool) {
  const folder = join(root, '.cache/tools', tool.replace(/\W/g, '-'))
  if (!existsSync(join(folder, 'package-lock.json'))) {
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'package.json'), '{ "private": true }\n')
    execSync(`npm install --no-audit --no-fund --loglevel=error ${tool}`, { cwd: folder, stdio: 'inherit' })
  }
  return join(folder, 'node_modules/.bin')
}

/** The environment of a user's shell that has `tools`: without the settings and commands that `npm run` adds. */
export function shellWith(tools) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$|NODE$)/.test(name))
  const paths = process.env.PATH.split(delimiter).filter((path) => !path.endsWith(join('node_modules', '.bin')))
  return { ...Object.fromEntries(inherited), PATH: [...tools.map(install), ...paths].join(delimiter) }
}
