import type { Untyped } from './values'

/**
 * Types that an app names once, by module augmentation:
 *
 * ```ts
 * declare module '@maxios/core' {
 *   interface Register { errorBody: { code: number; msg: string } }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Register {}

/** The body of a failure: the one that the request names, or else the app's. */
export type ErrorBody<Body = Untyped> = Register extends { errorBody: infer Registered }
  ? 0 extends 1 & Body
    ? Registered
    : Body
  : Body
