import { modulize } from '@maxios/core'
import { show } from '../../../packages/react/test/suspense-cases'

declare global {
  interface Window {
    showCase(name: string, how: Parameters<typeof show>[1]): Promise<unknown>
  }
}

window.showCase = (name, how) => show(name, how, modulize())
