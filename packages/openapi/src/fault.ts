/** Something that the user can mend. Its message names the cause, and is all that the command prints. */
export class Fault extends Error {}

/** The innermost message: `fetch` keeps the reason for its failure in `cause`. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  return (error.cause instanceof Error && error.cause.message) || error.message
}
