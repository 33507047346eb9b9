import { fetchBooks, maxiosModel, recordsOf, server } from '../support/api.mjs'
import { countdown } from '../support/dom.mjs'
import { check, medianOf, nextTask, time } from '../support/measure.mjs'

// After the DOM exists, because these look for it as they load.
const { createElement: h, Fragment, useEffect } = await import('react')
const { flushSync } = await import('react-dom')
const { createRoot } = await import('react-dom/client')

/** Each gives a hook from a filter to data, and a way to wrap an app so that it starts with nothing cached. */
const contenders = {
  immutable: () => contenders.Maxios({ immutable: true }),
  async Maxios(options) {
    const { useMaxios } = await import('@maxios/react')
    const { request } = await maxiosModel(options)
    const list = (filter) => request({ params: filter })
    return { useBooks: (filter) => useMaxios(list, { args: [filter] }).data, start: () => [Fragment, null] }
  },
  async TanStack() {
    const { QueryClient, QueryClientProvider, useQuery } = await import('@tanstack/react-query')
    return {
      useBooks: (filter) =>
        useQuery({ queryKey: ['books', filter], queryFn: ({ signal }) => fetchBooks(filter.shelf, signal) }).data,
      start() {
        const client = new QueryClient()
        return [QueryClientProvider, { client }, () => client.clear()]
      },
    }
  },
  async SWR() {
    const { default: useSWR, SWRConfig } = await import('swr')
    const fetcher = ([, filter]) => fetchBooks(filter.shelf)
    return {
      useBooks: (filter) => useSWR(['books', filter], fetcher).data,
      start: () => [SWRConfig, { value: { provider: () => new Map() } }],
    }
  },
  async ahooks() {
    const { useRequest } = await import('ahooks')
    return {
      useBooks: (filter) => useRequest(() => fetchBooks(filter.shelf), { refreshDeps: [filter.shelf] }).data,
      start: () => [Fragment, null],
    }
  },
  /** No library at all: what React, the DOM and axios cost by themselves. */
  async floor() {
    const { useState } = await import('react')
    let requests
    return {
      useBooks({ shelf }) {
        const [data, setData] = useState()
        useEffect(() => void (requests[shelf] ??= fetchBooks(shelf)).then(setData), [shelf])
        return data
      },
      start: () => ((requests = []), [Fragment, null]),
    }
  },
}

async function createApp(name, count, shared) {
  const { useBooks, start } = await contenders[name]()

  function Row({ id, shown }) {
    const data = useBooks({ shelf: shared ? 0 : id })
    return h('li', null, data ? (shown(id), data.length) : '')
  }

  return function open() {
    const [Provider, props, stop] = start()
    const container = document.createElement('ul')
    const root = createRoot(container)
    const { all, shown } = countdown(count)
    const rows = () => Array.from({ length: count }, (_, id) => h(Row, { key: id, id, shown }))
    const render = () => flushSync(() => root.render(h(Provider, props, rows())))
    const hits = server.hits
    return {
      render,
      async mount() {
        render()
        await all
        // The last render may be ahead of its commit.
        while (container.lastChild.textContent !== '10') await nextTask()
      },
      async close() {
        check(container.textContent === '10'.repeat(count), 'every component shows its data')
        check(server.hits - hits === (shared ? 1 : count), `${server.hits - hits} requests`)
        root.unmount()
        stop?.()
        await nextTask()
      },
    }
  }
}

export async function mount(name, { count = 500, shared = false, samples = 21 } = {}) {
  const open = await createApp(name, count, shared)
  return medianOf(samples, async () => {
    const app = open()
    const ms = await time(app.mount)
    await app.close()
    return ms
  })
}

export async function rerender(name) {
  const app = (await createApp(name, 500, false))()
  await app.mount()
  const figure = await medianOf(201, () => time(app.render))
  await app.close()
  return figure
}

/** The heap that `count` hooks on one reply of 1 MB take, in MB. */
export async function heap(name, { count = 5000 } = {}) {
  const size = 24_200
  server.body = JSON.stringify({ code: 0, data: recordsOf(size) })
  check(Math.abs(server.body.length / 2 ** 20 - 1) < 0.05, `the reply has ${server.body.length} bytes`)
  const { useBooks, start } = await contenders[name]()
  const { all, shown } = countdown(count)
  // They draw nothing, because jsdom's elements would outweigh the hooks.
  const Hook = ({ id }) => (useBooks({ shelf: 0 })?.length === size && shown(id), null)
  const [Provider, props] = start()
  const root = createRoot(document.createElement('div'))
  const used = () => (globalThis.gc(), process.memoryUsage().heapUsed / 2 ** 20)
  const before = used()
  const hooks = Array.from({ length: count }, (_, id) => h(Hook, { key: id, id }))
  root.render(h(Provider, props, hooks))
  await all
  await nextTask()
  const grown = used() - before
  root.unmount()
  return grown
}

/** Mounts and unmounts `count` components, for the heap test. */
export async function createChurn() {
  const open = await createApp('Maxios', 500, false)
  return async (count) => {
    for (let done = 0; done < count; done += 500) {
      const app = open()
      await app.mount()
      await app.close()
    }
  }
}
