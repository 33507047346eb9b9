export { forwardCookies } from './forward-cookies'
export { MaxiosProvider } from './provider'
