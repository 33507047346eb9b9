import type { ServerState } from '@maxios/core'
import { createSeed } from '@maxios/core/internal'
import React from 'react'
import { SeedContext } from './use-observer'

/**
 * Hands the state from `prefetch` to the hooks below, on the server and again in the browser. Nothing else needs it.
 *
 * ```tsx
 * <MaxiosProvider state={state}><App /></MaxiosProvider>
 * ```
 */
export function MaxiosProvider(props: {
  state: ServerState | undefined
  children?: React.ReactNode
}): React.ReactElement {
  const { state, children } = props
  const outer = React.useContext(SeedContext)
  const value = React.useMemo(() => createSeed(state, outer), [state, outer])
  return React.createElement(SeedContext.Provider, { value }, children)
}
