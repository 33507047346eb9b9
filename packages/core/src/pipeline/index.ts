import { MAY_BE_SERVER } from '../shared/environment'
import { cache } from './cache'
import type { Answer } from './call'
import { dedupe } from './dedupe'
import { middleware } from './middleware'
import { retry } from './retry'
import { transport } from './transport'
import { guardVisitors } from './visitors/guard'

const stages = /* @__PURE__ */ cache(
  /* @__PURE__ */ dedupe(/* @__PURE__ */ retry(/* @__PURE__ */ middleware(transport))),
)

/** A request travels down, and one response or error travels back. */
export const pipeline: Answer = MAY_BE_SERVER ? /* @__PURE__ */ guardVisitors(stages) : stages
