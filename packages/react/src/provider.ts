import { createSeed } from '@maxios/core/internal'
import type { StateSource } from '@maxios/core/internal'
import React from 'react'
import { SeedContext } from './use-observer'

/**
 * Hands the state from `prefetch` to the hooks below, on the server and again in the browser. Nothing else needs it.
 * `state` may be a promise. Hooks that are mounted take newer state as it comes.
 *
 * ```tsx
 * <MaxiosProvider state={state}><App /></MaxiosProvider>
 * ```
 */
export function MaxiosProvider(props: { state: StateSource; children?: React.ReactNode }): React.ReactElement {
  const { state, children } = props
  const outer = React.useContext(SeedContext)
  const value = React.useMemo(() => createSeed(state, outer), [state, outer])
  return React.createElement(SeedContext.Provider, { value }, children)
}
