import { all, allSettled, BusinessError, createClient, globalConfig, isBusinessError } from '@maxios/core'
import { modulize, race, toPromise } from '@maxios/core'
import type { Chain, IProcessorsChain, IRetryWhen, Middleware, Progress, TAnyway, TAxiosConfig } from '@maxios/core'
import type { TError, TExpect, TExtractor, TLoading, TMaxiosConfig, TRequestError, TSuccess } from '@maxios/core'
import { createAuth } from '@maxios/core/plugins'
import axios from 'axios'
import type { AxiosError, AxiosRequestConfig, AxiosResponse } from 'axios'
import * as v from 'valibot'
import { describe, expectTypeOf, it } from 'vitest'
import { z } from 'zod'

declare module '@maxios/core' {
  interface Meta {
    toast?: 'quiet' | 'loud'
  }
}

interface Book {
  id: number
  title: string
}
type Draft = Omit<Book, 'id'>
interface Envelope<Data> {
  code: number
  data: Data
}

const request = modulize({ baseURL: '/books' })
const book = () => request.get<Book>('/1')
const count = () => request<void, Envelope<number>, number>()

describe('a request', () => {
  it('gives each callback its type', () => {
    request<Draft, Envelope<Book>, Book>({ data: { title: 'Emma' } })
      .loading((loading) => expectTypeOf(loading).toEqualTypeOf<boolean>())
      .success((result) => expectTypeOf(result).toEqualTypeOf<Book>())
      .error((body) => expectTypeOf(body).toEqualTypeOf<Envelope<Book>>())
      .requestError((error) => expectTypeOf(error).toEqualTypeOf<AxiosError<Envelope<Book>, Draft>>())
      .progress((progress) => expectTypeOf(progress).toEqualTypeOf<Progress>())
      .anyway((outcome) => expectTypeOf(outcome).toEqualTypeOf<AxiosResponse | AxiosError>())
    request<Draft, Envelope<Book>, Book>(undefined, {
      expect: (response) => expectTypeOf(response.data).toEqualTypeOf<Envelope<Book>>(),
      success: (result) => expectTypeOf(result).toEqualTypeOf<Book>(),
    })
  })

  it('gives its result to await and toPromise', async () => {
    expectTypeOf(await count()).toEqualTypeOf<number>()
    expectTypeOf(await request<void, Book>()).toEqualTypeOf<Book>()
    expectTypeOf(await request.extend().post<Book>('', { title: 'Emma' })).toEqualTypeOf<Book>()
    expectTypeOf(await request()).toBeAny()
    expectTypeOf(toPromise(count())).toEqualTypeOf<Promise<number>>()
    expectTypeOf(request.url()).toEqualTypeOf<string>()
  })

  it('has no catch, and an abort that returns nothing', () => {
    expectTypeOf(book()).not.toHaveProperty('catch')
    expectTypeOf(book().abort).returns.toBeVoid()
  })

  it('narrows a business error', () => {
    const error: unknown = undefined
    if (isBusinessError<Envelope<null>>(error)) expectTypeOf(error.data).toEqualTypeOf<Envelope<null>>()
    if (error instanceof BusinessError) expectTypeOf(error.response.status).toBeNumber()
  })

  it('refuses misuse', () => {
    // @ts-expect-error The payload has no such field.
    request<Draft>({ data: { name: 'Emma' } })
    // @ts-expect-error The callback takes another result.
    book().success((title: string) => title)
    // @ts-expect-error A Maxios option belongs in the second argument.
    request({ retry: 2 })
    // @ts-expect-error That is a Maxios 1.x config.
    request({ axiosConfig: {} })
    // @ts-expect-error A config function cannot be async.
    request(async () => ({ url: '/' }))
    // @ts-expect-error There is no such mode.
    request({}, { dedupe: 'merge' })
    // @ts-expect-error The limit is missing.
    request({}, { retry: { maxDelay: 1 } })
    // @ts-expect-error A path parameter is no object.
    request({ pathParams: { id: {} } })
  })
})

describe('groups', () => {
  it('infer tuples and arrays', async () => {
    expectTypeOf(await all([book(), count()])).toEqualTypeOf<[Book, number]>()
    expectTypeOf(await all([book(), count()] as const)).toEqualTypeOf<[Book, number]>()
    expectTypeOf(await all([1, 2].map(book))).toEqualTypeOf<Book[]>()
    expectTypeOf(await all([])).toEqualTypeOf<[]>()
    expectTypeOf(await all([all([book()]), race([book(), count()])])).toEqualTypeOf<[[Book], Book | number]>()
    expectTypeOf(await allSettled([book(), count()])).toEqualTypeOf<
      [PromiseSettledResult<Book>, PromiseSettledResult<number>]
    >()
  })

  it('take their result as a type argument', async () => {
    expectTypeOf(await all<[Book, number]>([book(), count()])).toEqualTypeOf<[Book, number]>()
    expectTypeOf(await all<Book[]>([request(), request()])).toEqualTypeOf<Book[]>()
    expectTypeOf(await race<Book>([book(), book()])).toEqualTypeOf<Book>()
    expectTypeOf(await race<Book[]>([request(), request()])).toEqualTypeOf<Book[]>()
  })

  it('take only chains', () => {
    // @ts-expect-error A promise cannot be aborted.
    all([Promise.resolve(1)])
    // @ts-expect-error The chains go in an array.
    race(book(), count())
  })
})

describe('a schema', () => {
  const zod = z.object({ year: z.string().transform(Number) })
  const valibot = v.object({ year: v.pipe(v.string(), v.transform(Number)) })

  it('gives the result the type of its output', async () => {
    expectTypeOf(await request({}, { schema: zod })).toEqualTypeOf<{ year: number }>()
    expectTypeOf(await request.get('', {}, { schema: valibot })).toEqualTypeOf<{ year: number }>()
    expectTypeOf(await request.post('', {}, {}, () => ({ schema: zod }))).toEqualTypeOf<{ year: number }>()
    request({}, { schema: zod, success: (result) => expectTypeOf(result).toEqualTypeOf<{ year: number }>() })
  })

  it('leaves the body untyped, because it runs after the extractor', () => {
    request.get('', {}, { schema: zod, extractor: (response) => expectTypeOf(response.data).toBeAny() })
    request.get<Book>('', {}, { expect: (response) => expectTypeOf(response.data).toBeAny() })
    book().error((body) => expectTypeOf(body).toBeAny())
  })

  it('must agree with a named result', () => {
    // @ts-expect-error The schema gives no book.
    request.get<Book>('', {}, { schema: zod })
    // @ts-expect-error A bare function is no Standard Schema.
    request({}, { schema: (value: unknown) => value })
  })
})

describe('middleware and transports', () => {
  it('see meta as the app has augmented it', () => {
    const toast: Middleware = ({ meta, attempt }, next) => {
      expectTypeOf(meta.toast).toEqualTypeOf<'quiet' | 'loud' | undefined>()
      expectTypeOf(meta.other).toBeUnknown()
      expectTypeOf(attempt).toBeNumber()
      return next()
    }
    request({}, { use: [toast], meta: { toast: 'quiet', auth: false } })
    // @ts-expect-error The augmentation has no such value.
    request({}, { meta: { toast: 'silent' } })
  })

  it('must give a response', () => {
    // @ts-expect-error The response is not returned.
    request({}, { use: [async (_, next) => void (await next())] })
  })

  it('include axios and its instances', () => {
    const instance = axios.create()
    createClient({}, { request: instance })
    modulize({}, { request: instance.request })
    globalConfig({}, { request: axios })
    expectTypeOf(request.get<Book>('', {}, { request: instance })).toEqualTypeOf<Chain<Book>>()
    // @ts-expect-error `fetch` takes no axios config.
    modulize({}, { request: fetch })
  })

  it('include createAuth, whose refresh may give a chain', () => {
    const auth = createAuth({ refresh: ({ refreshToken }) => request.post<{ accessToken: string }>('', refreshToken) })
    expectTypeOf(auth).toExtend<Middleware>()
    expectTypeOf(auth.getSnapshot()?.accessToken).toEqualTypeOf<string | undefined>()
    // @ts-expect-error The result has no accessToken.
    createAuth({ refresh: () => book() })
  })
})

describe('a Maxios 2.x program', () => {
  type Reply = Envelope<Book>
  const loading: TLoading = (status) => void expectTypeOf(status).toEqualTypeOf<boolean>()
  const success: TSuccess<Book> = (result) => void expectTypeOf(result).toEqualTypeOf<Book>()
  const error: TError<Reply> = (body) => body.code > 0
  const requestError: TRequestError<Draft, Reply> = (failure) => {
    expectTypeOf(failure).toEqualTypeOf<AxiosError<Reply, Draft>>()
  }
  const anyway: TAnyway = (result?: AxiosResponse | AxiosError, config?: AxiosRequestConfig) => !!(result ?? config)
  const expect: TExpect<Draft, Reply> = (response) => response.data.code === 0
  const extractor: TExtractor<Draft, Reply> = (response) => response.data.data
  const expired: IRetryWhen<AxiosError<Reply, Draft>> = {
    condition: (failure) => failure.response?.data.code === 401,
    beforeRetry: () => Promise.resolve(),
    retryOthers: 'module',
    maximumCount: 2,
  }

  it('keeps its type names and their order of parameters', () => {
    const config: TAxiosConfig<Draft> = { method: 'POST', data: { title: 'Emma' } }
    const options: TMaxiosConfig<Draft, Reply, Book> = {
      ...{ loading, success, error, requestError, anyway, expect, extractor },
      retryWhen: { requestError: expired },
      cache: { type: 'session', key: 'books' },
    }
    const chain: IProcessorsChain<Draft, Reply, Book> = request<Draft, Reply, Book>(config, () => options)
    chain.loading(loading).success(success).error(error).requestError(requestError).anyway(anyway)
    expectTypeOf(toPromise<Draft, Reply, Book>(chain)).toEqualTypeOf<Promise<Book>>()
    const group: IProcessorsChain<any, any, [Book]> = all<[Book]>([chain])
    group.success(([first]) => expectTypeOf(first).toEqualTypeOf<Book>())
  })

  it('names the body on its layers', () => {
    const shared: TMaxiosConfig<unknown, Reply> = { error, anyway }
    const base: TAxiosConfig<unknown> = { baseURL: '/api' }
    globalConfig<Reply>(() => base, shared)
    modulize<Reply>(base, () => ({ expect: ({ data }) => expectTypeOf(data).toEqualTypeOf<Reply>() }))
  })

  it('passes on a plain axios config, and a transport with the generic signature', () => {
    const transport = <T = unknown, R = AxiosResponse<T>, D = any>(config: AxiosRequestConfig<D>) =>
      axios.request<T, R, D>(config) as Promise<R>
    const send = <Payload, Result>(config: AxiosRequestConfig<Payload>) =>
      request<Payload, Envelope<Result>, Result>(config, { request: transport })
    expectTypeOf(send<Draft, Book>({})).toEqualTypeOf<IProcessorsChain<Draft, Envelope<Book>, Book>>()
  })
})
