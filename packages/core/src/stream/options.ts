import { aBoolean, aDuration, checkOption } from '../plugins/support/options'
import type { Rule } from '../plugins/support/options'
import { DEVELOPMENT } from '../shared/environment'
import type { StreamingOptions } from './types'
import { warnOfUnknownOptions } from './warnings'

/** The options of `streaming`, with their defaults filled in. */
export interface Settings {
  maxItemSize: number
  reconnect: boolean
  idleTimeout: number
  format: StreamingOptions['format']
}

const DEFAULT_MAX_ITEM_SIZE = 8 * 1024 * 1024

const aSize: Rule = { holds: (value) => typeof value === 'number' && value > 0, wanted: 'a number above 0' }

const aFormat: Rule = {
  holds: (value) => value === undefined || value === 'events' || value === 'lines',
  wanted: "'events' or 'lines'",
}

export function readOptions(options: StreamingOptions): Settings {
  const { maxItemSize = DEFAULT_MAX_ITEM_SIZE, reconnect = false, idleTimeout = 0, format } = options
  checkOption('streaming', 'maxItemSize', maxItemSize, aSize)
  checkOption('streaming', 'reconnect', reconnect, aBoolean)
  checkOption('streaming', 'idleTimeout', idleTimeout, aDuration)
  checkOption('streaming', 'format', format, aFormat)
  const settings = { maxItemSize, reconnect, idleTimeout, format }
  if (DEVELOPMENT) warnOfUnknownOptions(options, Object.keys(settings))
  return settings
}
