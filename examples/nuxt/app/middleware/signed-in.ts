export default defineNuxtRouteMiddleware(async () => {
  const library = useLibrary()
  await library.untilKnown()
  if (!library.me) return navigateTo('/sign-in')
})
