import 'axios'
import 'react'
import 'vue'
import { expect, it, onTestFinished, vi } from 'vitest'

const BROWSER_GLOBALS = ['window', 'self', 'document', 'navigator', 'location', 'localStorage', 'sessionStorage']

it.each([
  ['@maxios/core', () => import('@maxios/core')],
  ['@maxios/core/plugins', () => import('@maxios/core/plugins')],
  ['@maxios/core/v1', () => import('@maxios/core/v1')],
  ['@maxios/react', () => import('@maxios/react')],
  ['@maxios/vue', () => import('@maxios/vue')],
])('importing %s touches no browser global', async (_, load) => {
  // The peers are loaded already. What counts is a look that our own sources take.
  const touched: string[] = []
  for (const name of BROWSER_GLOBALS) {
    const original = Object.getOwnPropertyDescriptor(globalThis, name)
    const get = () => void (/packages[\\/]\w+[\\/]src/.test(new Error().stack!) && touched.push(name))
    Object.defineProperty(globalThis, name, { get, configurable: true })
    onTestFinished(() => {
      Reflect.deleteProperty(globalThis, name)
      if (original) Object.defineProperty(globalThis, name, original)
    })
  }
  vi.resetModules()
  expect(Object.keys(await load())).not.toEqual([])
  expect(touched).toEqual([])
})
