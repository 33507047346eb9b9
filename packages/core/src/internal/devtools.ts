// What `@maxios/devtools` needs from core.
export {}
