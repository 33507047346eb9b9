// A schema with `readOnly` or `writeOnly` properties has two types: the one that is received, and the one that is sent.
import type { Api } from '../api/read'
import { childrenOf, reach } from '../api/type'
import type { Definition, Type } from '../api/type'

export type View = 'received' | 'sent'

function definitionsBehind(types: Type[]): Set<Definition> {
  const reached = reach(types, (type) => (type.kind === 'reference' ? [type.to.type] : childrenOf(type)))
  return new Set([...reached].flatMap((type) => (type.kind === 'reference' ? [type.to] : [])))
}

/** Those that have such a property, or refer to one that has. */
function twoSided(definitions: Definition[]): Set<Definition> {
  const found = new Set<Definition>()
  const users = new Map(definitions.map((definition) => [definition, [] as Definition[]]))
  for (const definition of definitions) {
    for (const type of reach([definition.type], childrenOf)) {
      if (type.kind === 'reference') users.get(type.to)!.push(definition)
      if (type.kind === 'object' && type.properties.some((each) => each.readOnly || each.writeOnly))
        found.add(definition)
    }
  }
  for (const definition of found) for (const user of users.get(definition)!) found.add(user)
  return found
}

/** The views of each definition that get a type. The first has the definition's own name. */
export function viewsOf({ operations, definitions }: Api): Map<Definition, View[]> {
  const differing = twoSided(definitions)
  const sent = definitionsBehind(
    operations.flatMap(({ parameters, body }) => [...parameters, ...(body ? [body] : [])].map(({ type }) => type)),
  )
  const received = definitionsBehind([
    ...operations.flatMap(({ reply }) => (reply.failure ? [reply.result, reply.failure] : [reply.result])),
    ...definitions.filter((definition) => !sent.has(definition)).map(({ type }) => type),
  ])

  function viewsFor(definition: Definition): View[] {
    if (!differing.has(definition) || !sent.has(definition)) return ['received']
    return received.has(definition) ? ['received', 'sent'] : ['sent']
  }
  return new Map(definitions.map((definition) => [definition, viewsFor(definition)]))
}
