// @vitest-environment jsdom
import { useMaxios } from '@maxios/react'
import { act, cleanup, render } from '@testing-library/react'
import React from 'react'
import { beforeEach, expect, it, vi } from 'vitest'
import { createBackend } from '../../../test/support/backend'

const h = React.createElement

beforeEach(() => () => cleanup())

it('follows a field that a child first reads during a refetch', async () => {
  const { book, hold, answer, settled } = await createBackend()
  const Refresh = React.memo(({ query }: any) => {
    const [asked, setAsked] = React.useState(false)
    return h('button', { onClick: () => (query.request(), setAsked(true)) }, asked && query.loading ? 'busy' : 'ready')
  })
  const { container } = render(h(() => h(Refresh, { query: useMaxios(book) })))
  await settled()
  hold()
  act(() => container.querySelector('button')!.click())
  expect(container.textContent).toBe('busy')
  await answer(1)
  expect(container.textContent).toBe('ready')
})

it.runIf('Activity' in React)('sends a tab that was rendered ahead with the token of when it is shown', async () => {
  const { api, request, settled } = await createBackend()
  let token = 'first'
  const inbox = vi.fn(() => request.get('/inbox', { headers: { Authorization: token } }))
  const Inbox = React.memo(() => useMaxios(inbox).data ?? null)
  const tab = (mode: 'hidden' | 'visible') => h(React.Activity, { mode, children: h(Inbox) })
  const { rerender } = render(tab('hidden'))
  await vi.waitFor(() => expect(inbox).toHaveBeenCalled(), 8000)
  await settled()
  token = 'second'
  rerender(tab('visible'))
  await settled()
  expect(api.hits.map(({ headers }) => headers.authorization)).toEqual(['second'])
})

it("sends with what a config function gives after a parent's effect", async () => {
  const { api, client, settled } = await createBackend()
  let token = 'none'
  const request = client.modulize(() => ({ headers: { Authorization: token } }))
  const Inbox = () => useMaxios(() => request.get('/inbox')).data ?? null
  const App = () => (React.useLayoutEffect(() => void (token = 'set'), []), h(Inbox))
  render(h(App))
  await settled()
  expect(api.hits.map(({ headers }) => headers.authorization)).toEqual(['set'])
})
