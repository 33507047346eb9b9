/** The digests of `redirect` and `notFound`, and of the ways in which Next gives up a static or a server render. */
const DIGESTS = /^(NEXT_|DYNAMIC_SERVER|BAILOUT_TO|HANGING_PROMISE)/

/** Next steers a render by throwing. What it throws is no failure of a request, and has to reach Next as it is. */
export const isControlFlow = (thrown: unknown): boolean =>
  DIGESTS.test((thrown as { digest?: string } | undefined)?.digest ?? '')
