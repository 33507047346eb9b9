import { all, modulize } from '@maxios/core'
import type { AxiosConfig, Module, ServerState } from '@maxios/core'
import * as forReact from '@maxios/react'
import * as forVue from '@maxios/vue'
import React from 'react'
import { createSSRApp, h } from 'vue'

/** The model, on the default client or on a visitor's own. */
export const createModel = (request: Module = modulize({ baseURL: '/shop' }, { tags: ['shop'] })) => ({
  me: (config?: AxiosConfig) => request.get<string>('/me', config),
  shelf: (id: number) => all([request.get<string>('/books', { params: { id } }), request.get<string>('/genres')]),
})

const model = createModel()
const describePage = (me: unknown, shelf: unknown, loading: boolean) => `${me} | ${shelf} | loading: ${loading}`

function ReactPage() {
  const me = forReact.useMaxios(model.me)
  const shelf = forReact.useMaxios(model.shelf, { args: [3] })
  return React.createElement('p', null, describePage(me.data, shelf.data, me.loading || shelf.loading))
}

export const reactApp = (state?: ServerState) =>
  React.createElement(forReact.MaxiosProvider, { state }, React.createElement(ReactPage))

const VuePage = {
  setup() {
    const me = forVue.useMaxios(model.me)
    const shelf = forVue.useMaxios(model.shelf, { args: [3] })
    return () => h('p', describePage(me.data.value, shelf.data.value, me.loading.value || shelf.loading.value))
  },
}

export function vueApp(state?: ServerState) {
  const app = createSSRApp({ render: () => h(VuePage) })
  forVue.provideMaxios(state, app)
  return app
}
