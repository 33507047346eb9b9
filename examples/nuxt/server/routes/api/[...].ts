// The browser reaches the API through the app, so the cookie that the API sets comes back with each page request.
export default defineEventHandler((event) => proxyRequest(event, useRuntimeConfig(event).apiOrigin + event.path))
