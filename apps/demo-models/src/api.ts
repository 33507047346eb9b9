import { modulize } from '@maxios/core'
import type { Module } from '@maxios/core'
import type { Envelope } from './contract'

/** What holds for the whole API, wherever it is called from. Its address, credentials and cache are each app's to set. */
export const api: Module = modulize<Envelope>(
  {},
  {
    expect: (response) => response.data.code === 0,
    extractor: (response) => response.data.data,
  },
)
