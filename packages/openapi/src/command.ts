import { readApi } from './api/read'
import { loadDocument } from './document/load'
import { Fault, reasonOf } from './fault'
import { HELP, readOptions } from './options'
import type { Options } from './options'
import { findStale, write } from './output'
import { printFiles } from './print/files'
import { escapeInvisible } from './print/text'
import { findCore, findExtension } from './project'

const count = (items: unknown[], noun: string): string => `${items.length} ${noun}${items.length === 1 ? '' : 's'}`

/** Does the work, and says what it did. */
async function generate({ source, out, check, module, envelope, core, allowedHosts }: Options): Promise<string> {
  const api = readApi(await loadDocument(source, allowedHosts), envelope)
  const files = printFiles(api, { core: core ?? findCore(out), extension: findExtension(out), module })
  const stale = findStale(files, out)
  const names = [...stale.keys()].sort().join(', ')
  const contents = `${count(api.operations, 'operation')} and ${count(api.definitions, 'schema')}`

  if (stale.size === 0) return `${out} is up to date, with ${contents}.`
  if (check) throw new Fault(`${out} is out of date: ${names}. Run the command without --check.`)
  write(stale, out)
  return `Wrote ${contents} to ${out}: ${names}`
}

/** Runs the command, and gives its exit code. */
export async function run(args: string[], terminal: Pick<Console, 'log' | 'error'>): Promise<number> {
  try {
    const options = readOptions(args)
    terminal.log(options === 'help' ? HELP : await generate(options))
    return 0
  } catch (error) {
    const message = error instanceof Fault ? error.message : `Could not generate the code: ${reasonOf(error)}`
    // A message may quote the document, whose control characters a terminal would obey.
    terminal.error(`maxios-openapi: ${escapeInvisible(message)}`)
    return 1
  }
}
