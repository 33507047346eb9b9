// Trees that must not loop. They use no test library, so that they also run in a browser on React's production build.
import type { Module } from '@maxios/core'
import { useSuspenseMaxios } from '@maxios/react'
import React from 'react'
import { createRoot } from 'react-dom/client'

const h = React.createElement
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

class Boundary extends React.Component<{ children?: React.ReactNode }> {
  override state = { failed: false }
  static getDerivedStateFromError = () => ({ failed: true })
  override render() {
    const retry = () => this.setState({ failed: false })
    return this.state.failed ? h('button', { onClick: retry }, '!') : this.props.children
  }
}

function Busy() {
  const end = performance.now() + 6
  while (performance.now() < end);
  return null
}

/** Each case gets `Reader`, which shows one read, and gives the children of the page. */
export const CASES: Record<string, (Reader: React.FC<{ path?: string }>) => React.ReactNode[]> = {
  'one reader': (Reader) => [h(Boundary, null, h(Reader))],
  'readers in one boundary': (Reader) => [h(Boundary, null, h(Reader), h(Reader), h(Reader))],
  'readers in boundaries of their own': (Reader) =>
    [1, 2, 3].map(() => h(Boundary, null, h(React.Suspense, { fallback: '…' }, h(Reader)))),
  'readers between busy siblings': (Reader) => [1, 2, 3].flatMap(() => [h(Boundary, null, h(Reader)), h(Busy)]),
  'readers before many busy siblings': (Reader) => [
    ...[1, 2, 3].map(() => h(Boundary, null, h(Reader))),
    ...Array.from({ length: 20 }, () => h(Busy)),
  ],
  'readers beside siblings that come late': (Reader) => [
    ...[1, 2, 3].map(() => h(Boundary, null, h(Reader))),
    ...[150, 300, 450].map((ms) => h(React.lazy(() => sleep(ms).then(() => ({ default: () => null }))))),
  ],
  'readers of two reads': (Reader) =>
    ['/me', '/me', '/slow', '/slow'].map((path) => h(Boundary, null, h(Reader, { path }))),
}

/** Shows a case whose reads fail, and gives the way to press every retry button. */
export async function show(name: string, how: 'at once' | 'in a transition', request: Module) {
  const Reader = ({ path = '/me' }) => useSuspenseMaxios(() => request.get<string>(path)).data
  const container = document.body.appendChild(document.createElement('div'))
  const root = createRoot(container, { onCaughtError() {}, onRecoverableError() {} })
  const page = (children: React.ReactNode[]) => h(React.Suspense, { fallback: '…' }, ...children)
  root.render(page(['old']))
  while (!container.textContent) await sleep(5)
  const render = () => root.render(page(CASES[name]!(Reader)))
  if (how === 'at once') render()
  else React.startTransition(render)
  return {
    text: () => container.textContent,
    retry: () => container.querySelectorAll('button').forEach((button) => button.click()),
    close: () => (root.unmount(), container.remove()),
  }
}
