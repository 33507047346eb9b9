export default defineNuxtConfig({
  modules: ['@maxios/nuxt', '@pinia/nuxt'],
  runtimeConfig: { apiOrigin: '', public: { partnerOrigin: '' } },
  // The models come as TypeScript.
  build: { transpile: ['@maxios/demo-models'] },
  routeRules: { '/about': { swr: 60 } },
  css: ['~/assets/style.css'],
  app: { head: { title: 'Maxios in Nuxt', htmlAttrs: { lang: 'en' }, link: [{ rel: 'icon', href: 'data:,' }] } },
  compatibilityDate: '2026-05-01',
  devtools: { enabled: false },
  telemetry: false,
})
