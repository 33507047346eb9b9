import { modulize } from '@maxios/core/v1'
import type { IMaxiosConfig, IProcessChain } from '@maxios/core/v1'
import { expectTypeOf, test } from 'vitest'

test('the type names of 1.x take the payload, the body and the result', () => {
  const config: IMaxiosConfig<void, { total: number }, number> = { extractor: ({ data }) => data.total }
  const chain: IProcessChain<void, { total: number }, number> = modulize()(config)
  chain.success((total) => expectTypeOf(total).toEqualTypeOf<number>())
})
