export { mountDevtools } from './mount'
export type { DevtoolsOptions } from './mount'
