// Nitro's routes do not run the app's plugins, so they have a set-up of their own. It runs once, for every visitor.
import { globalConfig } from '@maxios/core'
import { forwardCookies } from '@maxios/nuxt/cookies'

export default defineNitroPlugin(() => {
  globalConfig({ baseURL: `${useRuntimeConfig().apiOrigin}/api` }, { use: [forwardCookies()], cache: true })
})
