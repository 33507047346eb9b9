// What `@maxios/next` needs from core.
export {}
