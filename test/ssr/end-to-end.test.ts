// @vitest-environment jsdom
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { globalConfig, invalidate } from '@maxios/core'
import type { ServerState } from '@maxios/core'
import { render } from '@testing-library/react'
import { describe, expect, it, vi } from 'vitest'
import { createBackend } from '../support/backend'
import { serve } from '../support/server'
import { deferred } from '../support/time'
import { reactApp, vueApp } from './pages'

const MARKUP = '</script><!--<script>'

function hydrateReact(container: HTMLElement, state: ServerState) {
  return render(reactApp(state), { container, hydrate: true }).unmount
}

function hydrateVue(container: HTMLElement, state: ServerState) {
  const app = vueApp(state)
  app.mount(container)
  // Vue 3.0 wants the container.
  return () => Reflect.apply(app.unmount, app, [container])
}

describe.each([
  ['React', hydrateReact],
  ['Vue', hydrateVue],
])('server rendering in %s', (framework, hydrate) => {
  it('gives two visitors at once their own pages, which hydrate with no warning and no request', async () => {
    const bothAsked = deferred()
    const internal = await serve(async ({ path, headers }) => {
      if (!path.endsWith('/me')) return { body: path.endsWith('/books') ? MARKUP : 'poetry' }
      if (internal.to(path).length === 2) bothAsked.resolve()
      await bothAsked.promise
      return { body: headers.cookie!.split('=')[1] }
    })
    const script = join(import.meta.dirname, 'run-server.mjs')
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [script, framework, internal.origin])
    const { pages, withoutState } = JSON.parse(stdout)
    expect(stderr).toBe('')
    expect(internal.hits).toHaveLength(6)
    expect(withoutState).toContain('undefined | undefined | loading: true')
    expect(stdout).not.toMatch(/secret|internal/)
    expect(pages[0]).not.toContain('second')
    expect(pages[1]).not.toContain('first')

    const complaints = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')]
    for (const [index, visitor] of ['first', 'second'].entries()) {
      const { api, transport, sent, settled } = await createBackend()
      globalConfig({ baseURL: `${api.origin}/api`, headers: { 'X-Browser': '1' } }, { request: transport })
      document.body.innerHTML = pages[index]
      const container = document.getElementById('app')!
      const paragraph = container.firstChild
      const text = `${visitor} | ${MARKUP},poetry | loading: false`
      expect(container.textContent).toBe(text)

      const unmount = hydrate(container, JSON.parse(document.querySelector('script')!.textContent!))
      await settled()
      expect(container.firstChild).toBe(paragraph)
      expect(container.textContent).toBe(text)
      expect(sent).toEqual([])

      invalidate('shop')
      await settled()
      expect(container.textContent).toContain('/api/shop/me #1')
      unmount()
    }
    for (const complaint of complaints) expect(complaint).not.toHaveBeenCalled()
  }, 90_000)
})
