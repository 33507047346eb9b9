// Only one page imports this, so a server runs it during the first visit to that page. Its set-up is for all visits.
import { createClient } from '@maxios/core'
import type { CatalogueSize, Envelope } from '@maxios/demo-models'

const { globalConfig, modulize } = createClient()
globalConfig({ baseURL: `${import.meta.server ? process.env.NUXT_API_ORIGIN : ''}/api` })

const request = modulize<Envelope>({ baseURL: '/books' }, { extractor: (response) => response.data.data })

export const catalogue = { size: () => request.get<CatalogueSize>('/count') }
