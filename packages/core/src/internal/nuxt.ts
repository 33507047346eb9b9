// What `@maxios/nuxt` needs from core.
export {}
