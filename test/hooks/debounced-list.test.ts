// @vitest-environment jsdom
import { expect, it } from 'vitest'
import { createBackend, fakeClock } from '../support/backend'
import { frameworks } from './harness'

it.each(frameworks)('a debounced list in %s keeps its pages until the new ones start to load', async (_, mount) => {
  const { request, settled, pass, hold } = await createBackend()
  fakeClock()
  const search = (page: number, text: string) => request.get(`/${text}/${page}`)
  const options = { args: ['a'], debounce: 100, initialPage: 1, getNextPage: () => undefined }
  const view = mount(search, options, { hook: 'useInfiniteMaxios' })
  await settled()
  hold()
  await view.update({ args: ['ab'] })
  await pass(50)
  expect(view.now).toMatchObject({ pages: ['/a/1 #1'], loading: false })

  await pass(50)
  expect(view.now).toMatchObject({ pages: [], loading: true })
})
