// The script of a blank page for the tests of streamed replies.
import { createClient } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import { createStreamQuery, streaming } from '@maxios/core/stream'

const streams = { createClient, createAuth, createStreamQuery, streaming }

declare global {
  interface Window {
    streams: typeof streams
  }
}

Object.assign(window, { streams })
