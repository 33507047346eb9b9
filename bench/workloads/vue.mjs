import { fetchBooks, maxiosModel, server } from '../support/api.mjs'
import { countdown } from '../support/dom.mjs'
import { check, medianOf, nextTask, time } from '../support/measure.mjs'

// After the DOM exists, because Vue looks for it as it loads.
const { computed, createApp, h, nextTick, shallowRef } = await import('vue')

/** Each gives a composable from a component's props to a data ref. */
const contenders = {
  immutable: () => contenders.Maxios({ immutable: true }),
  async Maxios(options) {
    const { useMaxios } = await import('@maxios/vue')
    const { list } = await maxiosModel(options)
    return { useBooks: (props) => useMaxios(list, { args: () => [props.id] }).data }
  },
  async TanStack() {
    const { QueryClient, useQuery, VueQueryPlugin } = await import('@tanstack/vue-query')
    return {
      useBooks: (props) =>
        useQuery({
          queryKey: ['books', computed(() => props.id)],
          queryFn: ({ signal }) => fetchBooks(props.id, signal),
        }).data,
      install(app) {
        const queryClient = new QueryClient()
        app.use(VueQueryPlugin, { queryClient })
        return () => queryClient.clear()
      },
    }
  },
  async 'vue-request'() {
    const { useRequest } = await import('vue-request')
    return { useBooks: (props) => useRequest(() => fetchBooks(props.id), { refreshDeps: [() => props.id] }).data }
  },
  /** No library at all: what Vue, the DOM and axios cost by themselves. */
  floor: () => ({
    useBooks(props) {
      const data = shallowRef()
      void fetchBooks(props.id).then((books) => (data.value = books))
      return data
    },
  }),
}

export async function mount(name, { count = 500, samples = 21 } = {}) {
  const { useBooks, install } = await contenders[name]()

  return medianOf(samples, async () => {
    const { all, shown } = countdown(count)
    const Row = {
      props: ['id'],
      setup(props) {
        const data = useBooks(props)
        return () => h('li', data.value ? (shown(props.id), data.value.length) : '')
      },
    }
    const app = createApp({
      render: () =>
        h(
          'ul',
          Array.from({ length: count }, (_, id) => h(Row, { key: id, id })),
        ),
    })
    const stop = install?.(app)
    const container = document.createElement('div')
    const hits = server.hits
    const ms = await time(async () => {
      app.mount(container)
      await all
      await nextTick()
    })
    check(container.textContent === '10'.repeat(count) && server.hits - hits === count, 'each shows its own read')
    app.unmount()
    stop?.()
    await nextTask()
    return ms
  })
}
