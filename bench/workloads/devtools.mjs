// The mount workload of react.mjs, with the client at hand for the devtools.
import { maxiosModel, server } from '../support/api.mjs'
import { countdown } from '../support/dom.mjs'
import { check, medianOf, nextTask, time } from '../support/measure.mjs'

// After the DOM exists, because these look for it as they load.
const { createElement: h } = await import('react')
const { flushSync } = await import('react-dom')
const { createRoot } = await import('react-dom/client')
const { inspect } = await import('@maxios/core/internal')
const { mountDevtools } = await import('@maxios/devtools/production')
const { useMaxios } = await import('@maxios/react')

export async function mount(panel, { count = 500, shared = false, samples = 21 } = {}) {
  const { client, request } = await maxiosModel()
  const list = (filter) => request({ params: filter })
  if (panel === 'closed') mountDevtools(client)

  function Row({ id, shown }) {
    const { data } = useMaxios(list, { args: [{ shelf: shared ? 0 : id }] })
    return h('li', null, data ? (shown(id), data.length) : '')
  }

  const figure = await medianOf(samples, async () => {
    const container = document.createElement('ul')
    const root = createRoot(container)
    const { all, shown } = countdown(count)
    const hits = server.hits
    const ms = await time(async () => {
      flushSync(() => root.render(Array.from({ length: count }, (_, id) => h(Row, { key: id, id, shown }))))
      await all
      while (container.lastChild.textContent !== '10') await nextTask()
    })
    check(server.hits - hits === (shared ? 1 : count), `${server.hits - hits} requests`)
    root.unmount()
    await nextTask()
    return ms
  })
  check(inspect(client).requestIds().length > 0 === (panel === 'closed'), 'only a panel records requests')
  return figure
}
