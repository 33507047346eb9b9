// Next bundles the app three times. Everything takes its models from here, so each bundle gets this set-up.
import { globalConfig } from '@maxios/core'
import type { Middleware } from '@maxios/core'
import { forwardCookies } from '@maxios/next'
import { isAxiosError } from 'axios'
import { notFound, redirect } from 'next/navigation'

const pagesForFailures: Middleware = (_, next) =>
  next().catch((error: unknown) => {
    if (isAxiosError(error) && error.status === 401) redirect('/sign-in')
    if (isAxiosError(error) && error.status === 404) notFound()
    throw error
  })
// It adds nothing to a request, so it leaves the cache on.
pagesForFailures.personal = false

globalConfig(
  { baseURL: typeof window === 'undefined' ? `${process.env.API_ORIGIN}/api` : '/api' },
  { cache: true, dedupe: 'share', retry: 2, use: [pagesForFailures, forwardCookies()] },
)

export * from '@maxios/demo-models'
