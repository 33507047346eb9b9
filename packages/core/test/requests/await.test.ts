import { all, BusinessError, race, toPromise } from '@maxios/core'
import { expect, it, onTestFinished, vi } from 'vitest'
import { envelope, failureOf, outcomes, record, settle, setup } from './support'

it('gives the result, and sends once however often it is awaited', async () => {
  const { api, request } = await setup(outcomes, envelope)
  const chain = request.get('/ok')
  expect([...(await Promise.all([chain, chain])), await chain]).toEqual(['fine', 'fine', 'fine'])
  expect(api.hits).toHaveLength(1)
})

it('rejects with a BusinessError when expect failed', async () => {
  const { request } = await setup(outcomes, envelope)
  const error = await failureOf(request.get('/refused'))
  expect(error).toBeInstanceOf(BusinessError)
  expect(error).toBeInstanceOf(Error)
  expect(error).toMatchObject({ data: { code: 7, msg: 'Sold out' }, response: { status: 200 } })
})

it('rejects with the AxiosError that requestError gets', async () => {
  const chain = (await setup(outcomes)).request.get('/broken')
  const seen = record(chain)
  expect(await failureOf(chain)).toBe((await seen.done).requestError)
})

it('has then, and no catch', async () => {
  const chain = (await setup(outcomes, envelope)).request.get('/ok')
  expect('catch' in chain).toBe(false)
  expect(await chain.then((result) => `${result}!`)).toBe('fine!')
})

it('toPromise gives a real promise that settles alike', async () => {
  const { request } = await setup(outcomes, envelope)
  const promise = toPromise(request.get('/ok').success(() => false))
  expect(promise).toBeInstanceOf(Promise)
  expect(await promise).toBe('fine')
  await expect(toPromise(request.get('/refused'))).rejects.toBeInstanceOf(BusinessError)
  await expect(toPromise(request.get('/broken'))).rejects.toMatchObject({ isAxiosError: true, status: 500 })
})

it('causes no unhandled rejection when nobody awaits', async () => {
  const unhandled = vi.fn()
  process.on('unhandledRejection', unhandled)
  onTestFinished(() => void process.off('unhandledRejection', unhandled))
  const { request } = await setup(outcomes, envelope)
  const aborted = request.get('/hang')
  const chains = [aborted, request.get('/refused'), request.get('/broken', {}, { dedupe: 'share' }), request.get('/:a')]
  aborted.abort()
  await Promise.all([...chains, all(chains), race(chains)].map((chain) => record(chain).done))
  await settle()
  expect(unhandled).not.toHaveBeenCalled()
})
