// Files and the like among args compare by identity. One that is made inline is new in every render, also in the render
// that its own result causes, and would be sent for ever. So in such a render, a new one has to be there twice in a row.
import { areSameItems } from '../plan/args'

export interface Identities {
  /** Those of the args that the query went by. */
  objects: readonly unknown[]
  /** Whether the args count as changed. */
  areNew: boolean
  /** New objects that the next render has to confirm. */
  suspects?: readonly unknown[]
  /** Set once they have turned out to be made inline. */
  areInline?: boolean
}

/** `former` is given only if the args are the same in all else. `echo` is set in a render that the query has caused. */
export function compareIdentities(
  former: Identities | undefined,
  objects: readonly unknown[],
  echo: boolean | undefined,
): Identities {
  if (!former) return { objects, areNew: true }
  const { suspects, areInline } = former
  if (areInline || areSameItems(former.objects, objects)) return { objects, areNew: false, areInline }
  if (!suspects) return echo ? { objects: former.objects, areNew: false, suspects: objects } : { objects, areNew: true }
  return areSameItems(suspects, objects) ? { objects, areNew: true } : { objects, areNew: false, areInline: true }
}
