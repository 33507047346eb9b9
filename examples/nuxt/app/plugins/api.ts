import { globalConfig } from '@maxios/core'

export default defineNuxtPlugin(() => {
  const origin = import.meta.server ? useRuntimeConfig().apiOrigin : ''
  globalConfig({ baseURL: `${origin}/api` }, { use: [forwardCookies()], cache: true, dedupe: 'share', immutable: true })
})
