import { modulize } from '@maxios/core'
import type { Chain } from '@maxios/core'
import { createStreamQuery, streaming } from '@maxios/core/stream'
import type { ServerEvent } from '@maxios/core/stream'
import * as react from '@maxios/react'
import * as vue from '@maxios/vue'
import { describe, expectTypeOf, it } from 'vitest'
import { ref } from 'vue'
import { z } from 'zod'

const request = modulize()
const ask = (question: string) => streaming(request).post<ServerEvent>('/chat', { question })
const whole = () => request.get<string[]>()

describe('streaming', () => {
  it('names an item by a type argument, a schema or an extractor', async () => {
    for await (const token of await ask('Why?')) expectTypeOf(token).toEqualTypeOf<ServerEvent>()
    const stream = streaming(request).extend({ baseURL: '/logs' })
    expectTypeOf(await stream<number>({ url: '/' })).toEqualTypeOf<AsyncIterable<number>>()
    expectTypeOf(await stream.get('/', {}, { schema: z.number() })).toEqualTypeOf<AsyncIterable<number>>()
    async function* lengths(events: AsyncIterable<ServerEvent>) {
      for await (const { data } of events) yield data.length
    }
    const mapped = stream.get('/', {}, { extractor: ({ data }) => lengths(data) })
    expectTypeOf(await mapped).toEqualTypeOf<AsyncIterable<number>>()
  })
})

describe('the hooks', () => {
  it('infer data and items in React', () => {
    const { data, request: send } = react.useMaxiosStream(ask, {
      args: ['Why?'],
      initialData: '',
      reduce: (text, token) => text + token.data,
    })
    expectTypeOf(data).toEqualTypeOf<string>()
    expectTypeOf(send('How?')).toEqualTypeOf<Chain<string>>()
    expectTypeOf(react.useMaxiosStream(ask, { args: ['Why?'] }).data).toEqualTypeOf<ServerEvent[]>()
    const words = react.useMaxiosStream(ask, { initialData: [], reduce: (all: string[], { data }) => [...all, data] })
    expectTypeOf(words.data).toEqualTypeOf<string[]>()
    // @ts-expect-error A question is text.
    send(1)
    // @ts-expect-error A question is text.
    react.useMaxiosStream(ask, { args: [1] })
    // @ts-expect-error There is nothing to start from.
    react.useMaxiosStream(ask, { reduce: (text: string) => text })
    // @ts-expect-error With no `reduce`, data is a list.
    react.useMaxiosStream(ask, { initialData: '' })
    // @ts-expect-error It gives no stream.
    react.useMaxiosStream(whole)
  })

  it('infer them in Vue, with refs in args', () => {
    const { data, loading } = vue.useMaxiosStream(ask, {
      args: [ref('Why?')],
      auto: ref(true),
      initialData: 0,
      reduce: (count, token) => count + token.data.length,
    })
    expectTypeOf(data.value).toEqualTypeOf<number>()
    expectTypeOf(loading.value).toEqualTypeOf<boolean>()
    expectTypeOf(vue.useMaxiosStream(ask, { auto: false }).data.value).toEqualTypeOf<ServerEvent[]>()
    // @ts-expect-error A question is text.
    vue.useMaxiosStream(ask, { args: [ref(1)] })
  })

  it('infer them in createStreamQuery', () => {
    const query = createStreamQuery(ask, { args: ['Why?'], initialData: '', reduce: (text, { data }) => text + data })
    expectTypeOf(query.getSnapshot().data).toEqualTypeOf<string>()
    query.setOptions({ args: ['How?'], initialData: '', reduce: (text, { data }) => text + data })
    // @ts-expect-error Without its `reduce`, data would no longer be text.
    query.setOptions({ args: ['How?'] })
    createStreamQuery(ask).setOptions({ args: ['How?'] })
  })
})
