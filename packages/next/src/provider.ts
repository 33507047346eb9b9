import React from 'react'
import { ClientProvider } from './client-provider'

/**
 * Lets `useSuspenseMaxios` load on the server and stream, and has hooks load again after `router.refresh()` or a
 * Server Action. Render it in the root layout itself, not in a client component.
 *
 * ```tsx
 * <body><MaxiosProvider>{children}</MaxiosProvider></body>
 * ```
 */
export function MaxiosProvider(props: {
  /** The page's nonce, under a Content Security Policy. */
  nonce?: string | undefined
  children?: React.ReactNode
}): React.ReactElement {
  // React's build for Server Components has no state. Any other component renders again for reasons of its own.
  const isServerComponent = !('useState' in React)
  const rendering = isServerComponent ? {} : undefined
  return React.createElement(ClientProvider, { nonce: props.nonce, rendering }, props.children)
}
