// What `@maxios/next` needs from core.
export { getHeader, setHeader } from '../config/headers'
export { isTrusted } from '../plugins/auth/origins'
export { oncePerRender } from '../query/server/once-per-render'
export { ReceivingSeed } from '../query/server/receiving-seed'
export { RootSeed } from '../query/server/root-seed'
export { StateSeed } from '../query/server/seed'
export { SendingSeed } from '../query/server/sending-seed'
export { isControlFlow } from '../shared/control-flow'
