import { MAY_BE_SERVER } from '../shared/environment'
import { cache } from './cache'
import type { Answer } from './call'
import { dedupe } from './dedupe'
import { middleware } from './middleware'
import { trial } from './personal'
import { retry } from './retry'
import { transport } from './transport'

const stages = /* @__PURE__ */ cache(
  /* @__PURE__ */ dedupe(/* @__PURE__ */ retry(/* @__PURE__ */ middleware(transport))),
)

/** A request travels down, and one response or error travels back. */
export const pipeline: Answer = MAY_BE_SERVER ? /* @__PURE__ */ trial(stages) : stages
