import { AxiosError, CanceledError } from 'axios'
import type { AxiosResponse } from 'axios'
import { setHeader } from '../../config/headers'
import type { Meta, Middleware, MiddlewareContext } from '../../config/types'
import { withMeta } from '../../shared/ambient'
import { clock } from '../../shared/clock'
import { digest } from '../../shared/digest'
import { pastRun, resultOf, runOnce } from '../../shared/gate'
import type { Gate, Run } from '../../shared/gate'
import { guarded, page } from '../../shared/run'
import { createListeners } from '../support/listeners'
import { readAuthOptions } from './options'
import type { AuthOptions } from './options'
import { isTrusted } from './origins'
import { areTokens, createSessionStore, isAboutToEnd, sessionOf } from './session'
import type { Session, Tokens } from './session'
import { inOneTab } from './tabs'

/** Middleware for `use`, and the handle on the session. */
export interface Auth extends Middleware {
  /** Signs a user in. Nothing that was cached, shared or shown for the one before reaches them. */
  setTokens(tokens: Tokens): void
  /** Signs out. */
  clear(): void
  /** The tokens, or `null` when signed out. The same object until they change. */
  getSnapshot(): Tokens | null
  subscribe(listener: () => void): () => void
}

/** How a refresh ended: with a `cause` if it failed. */
type Verdict = { cause?: unknown }

/** The response, whether or not axios accepted its status. */
const responseOf = (reply: Promise<AxiosResponse>): Promise<AxiosResponse | undefined> =>
  reply.catch((error: AxiosError | undefined) => error?.response)

/**
 * Adds the access token to requests, and renews it once for any number of them that find it expired.
 *
 * ```ts
 * const auth = createAuth({
 *   refresh: (tokens) => session.refresh(tokens.refreshToken),
 *   onSignOut: () => router.push('/login'),
 * })
 * globalConfig({ baseURL: '/api' }, { use: [auth] })
 * ```
 */
export function createAuth(given: AuthOptions): Auth {
  const options = readAuthOptions(given)
  const { storage, storageKey, timeout, header } = options
  const sharedByTabs = storage !== 'memory' && storage !== 'session'
  const store = createSessionStore(storage, storageKey)
  const { subscribe, notify } = createListeners()
  let known = store.read()
  /** Each user has their own, so that none waits for the refresh of the one before. */
  let gate: Gate<Verdict> = {}
  /** How many are running, for any user and whether or not anyone still waits. */
  let refreshes = 0
  let endRefresh: ((verdict: Verdict) => void) | undefined

  /** The session as it is now. If it has changed, here or in another tab, everyone who cares is told. */
  function current(byHand?: boolean): Session | undefined {
    const former = known
    known = store.read()
    if (known === former) return known
    if (known?.id !== former?.id) {
      clock.userChange = ++clock.now
      gate = {}
      endRefresh?.({})
    }
    const signedOut = !known && !byHand
    notify()
    if (signedOut && options.onSignOut) guarded(options.onSignOut)
    return known
  }

  function save(session: Session | undefined, byHand?: boolean): void {
    store.write(session)
    current(byHand)
  }

  /** It goes on after its waiters have timed out: a rotated refresh token that comes late must not be lost. */
  async function refresh(stale: Session, end: (verdict: Verdict) => void): Promise<boolean> {
    refreshes++
    try {
      if (current() !== stale) return false
      const tokens = await withMeta({ auth: false, overdueAfter: timeout }, () => options.refresh(stale.tokens))
      if (!areTokens(tokens)) throw new AxiosError('`refresh` gave no accessToken', 'ERR_NO_TOKENS')
      if (current()?.id === stale.id) save(sessionOf(tokens, known))
    } catch (cause) {
      // Without locks, another tab may have spent the token first. Its new one is as good as ours.
      if (current() !== stale) return false
      end({ cause: cause ?? new Error('`refresh` rejected') })
      if (!guarded(options.isRefused, cause)) return false
      save(undefined)
    } finally {
      refreshes--
      end({})
    }
    return true
  }

  const startRefresh = (stale: Session): Promise<Verdict> =>
    new Promise((end) => {
      endRefresh = end
      const work = (): Promise<boolean> => refresh(stale, end)
      void (sharedByTabs ? inOneTab(`${storageKey}:${digest(JSON.stringify(stale))}`, timeout, work) : work())
    })

  /** Waits for newer tokens than `stale`, or throws the reason why there are none. */
  async function renew(
    { config, idle }: MiddlewareContext,
    stale: Session,
    past: Run<Verdict> | undefined,
    response?: AxiosResponse,
  ): Promise<void> {
    let verdict: Verdict | undefined = {}
    const refreshing = gate.run !== pastRun(gate)
    if (current() === stale || (refreshing && known?.id === stale.id)) {
      const run = runOnce(gate, past, timeout, () => startRefresh(stale))
      const waiting = resultOf(run, config.signal)
      verdict = await (idle?.(waiting) ?? waiting)
    }
    if (config.signal?.aborted) throw new CanceledError()
    const cause = verdict ? verdict.cause : new AxiosError(`timeout of ${timeout}ms exceeded`, AxiosError.ETIMEDOUT)
    const fail = (message: string, code: string): AxiosError =>
      Object.assign(new AxiosError(message, code, response?.config, undefined, response), { cause })
    if (current()?.id !== stale.id) throw fail('The session has ended', 'ERR_SIGNED_OUT')
    if (cause) throw fail(`The token could not be refreshed: ${(cause as Error).message}`, 'ERR_REFRESH_FAILED')
  }

  function send({ config }: MiddlewareContext, next: () => Promise<AxiosResponse>): Promise<AxiosResponse> {
    if (known) {
      // axios drops these headers at a redirect to another host, and `logger` masks them.
      config.sensitiveHeaders = [...(config.sensitiveHeaders ?? []), header]
      setHeader(config.headers, header, options.format(known.tokens.accessToken))
    }
    return capturing(known, next())
  }

  async function capturing(sent: Session | undefined, reply: Promise<AxiosResponse>): Promise<AxiosResponse> {
    const response = await responseOf(reply)
    const tokens = response && options.capture?.(response)
    // Only while the session is the one that the request left with: a late response must not bring back older tokens.
    if (areTokens(tokens) && current() === sent && tokens.accessToken !== sent?.tokens.accessToken) {
      save(sessionOf(tokens, sent))
    }
    return reply
  }

  const auth: Middleware = async (context, next) => {
    if (!isTrusted(context, options.origins)) return next()
    const before = current()
    // A sign-in goes without a token and brings some. So does a refresh, which must not undo a sign-out.
    if (context.meta.auth === false) return refreshes ? next() : capturing(before, next())
    if (before && (gate.run !== pastRun(gate) || isAboutToEnd(before))) await renew(context, before, pastRun(gate))

    const sent = current()
    const past = pastRun(gate)
    const reply = send(context, next)
    if (!sent) return reply
    const response = await responseOf(reply)
    if (!response || !options.isExpired(response)) return reply
    await renew(context, sent, past, response)
    return send(context, next)
  }

  if (sharedByTabs) {
    page()?.addEventListener?.('storage', () => {
      const former = known
      if (current() !== former) endRefresh?.({})
    })
  }

  return Object.assign(auth, {
    identity: (meta: Meta) => (meta.auth === false ? undefined : store.read()?.id),
    subscribe,
    getSnapshot: () => store.read()?.tokens ?? null,
    setTokens(tokens: Tokens) {
      if (!areTokens(tokens)) throw new TypeError('setTokens: `accessToken` is missing. To sign out, call clear().')
      save(sessionOf(tokens), true)
    },
    clear: () => save(undefined, true),
  })
}
