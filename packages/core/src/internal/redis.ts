// What `@maxios/redis` needs from core.
export {}
