import { cache } from './cache'
import type { Answer } from './call'
import { dedupe } from './dedupe'
import { middleware } from './middleware'
import { retry } from './retry'
import { transport } from './transport'

/** A request travels down once, and one response or error travels back. */
export const pipeline: Answer = /* @__PURE__ */ cache(
  /* @__PURE__ */ dedupe(/* @__PURE__ */ retry(/* @__PURE__ */ middleware(transport))),
)
