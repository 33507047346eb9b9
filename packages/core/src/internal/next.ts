// What `@maxios/next` needs from core.
export { isControlFlow } from '../shared/control-flow'
