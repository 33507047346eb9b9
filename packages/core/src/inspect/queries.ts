// One client's live reads, as records.
import { reasonOf } from '../chain/outcome'
import { taggedOf } from '../client/invalidation'
import type { Call, ClientState } from '../pipeline/call'
import { Runner } from '../query/observer/runner'
import { statusOf } from '../query/observer/state'
import { Load } from '../query/resource/fetch'
import { Resource, resourcesOf } from '../query/resource/resource'
import type { Subscription } from '../query/resource/subscription'
import { isWhole } from '../shared/unwrapped'
import { isForced, runnersOf } from './actions'
import { excerptOf } from './excerpt'
import { HttpView } from './http'
import type { QueryDetails, QueryRow } from './records'
import { MAX_URL } from './requests'
import { blockOf, errorText, shorten } from './text'

/** A live read, and one of the calls that ask for it. */
export interface Read {
  id: number
  resource: Resource
  call: Call
  tags: Set<string>
  view: HttpView | undefined
}

/** Of several queries on one read, the first of these that any has stands for all. */
const STATUSES = ['loading', 'error', 'success', 'idle'] as const

function nameOf({ subscriber, plan }: Subscription): string {
  const { origin, fn } = plan.input
  const name = (origin ?? fn).name || 'an unnamed function'
  return subscriber instanceof Runner ? name : `${name}, fetched ahead`
}

/** What its query shows, with pending changes. Where that is made of several reads, this one's reply. */
function dataOf({ reply }: Resource, runners: Runner[]): unknown {
  const runner = runners.find(({ plan }) => plan?.task.calls.length === 1)
  const response = reply?.response
  if (!runner && response !== undefined) return isWhole(response) ? response.data : response
  const shown = runner ?? runners[0]
  return shown?.result.valueOver(shown.owner.input.options.initialData)
}

export class Queries {
  #client: ClientState
  #mask: readonly string[]
  /** The resources that the client has no list of, because their queries share nothing. */
  #unshared = new Set<Resource>()
  #reads = new WeakMap<Resource, Read>()
  /** As of the last listing. It must not keep a query alive after the panel has stopped looking. */
  #byId = new Map<number, WeakRef<Resource>>()
  #lastId = 0

  constructor(client: ClientState, mask: readonly string[]) {
    this.#client = client
    this.#mask = mask
    // Those from before the mount can be found by their tags, or by their requests in flight.
    for (const tagged of taggedOf(client).values()) {
      for (const resource of tagged) if (resource instanceof Resource) this.note(resource)
    }
    for (const call of client.running) {
      const resource = call.link instanceof Load && call.link.subscription.resourceOf(call)
      if (resource) this.note(resource)
    }
  }

  note(resource: Resource): void {
    if (resource.key) return
    if (resource.isHeld) this.#unshared.add(resource)
    else this.#unshared.delete(resource)
  }

  get resources(): Resource[] {
    return [...resourcesOf(this.#client).values(), ...this.#unshared]
  }

  ids(): number[] {
    const { resources } = this
    for (const subscription of new Set(resources.flatMap(({ subscriptions }) => [...subscriptions]))) {
      this.#learnFrom(subscription)
    }
    const former = this.#byId
    this.#byId = new Map()
    for (const resource of resources) {
      const read = this.#reads.get(resource)
      if (read) this.#byId.set(read.id, former.get(read.id) ?? new WeakRef(resource))
    }
    return [...this.#byId.keys()]
  }

  find(id: number): Read | undefined {
    const resource = this.#byId.get(id)?.deref()
    return resource?.isHeld ? this.#reads.get(resource) : undefined
  }

  row(read: Read): QueryRow {
    const { id, resource, tags } = read
    const { method, url } = this.#viewOf(read)
    const runners = runnersOf(resource)
    const statuses = runners.map(({ state, result }) => statusOf(state, { hasResult: !!result.plan }))
    // Only a preload or a suspended component holds it.
    if (!runners.length) statuses.push(resource.reply ? 'success' : 'loading')
    return {
      id,
      method,
      url: shorten(url, MAX_URL),
      status: STATUSES.find((status) => statuses.includes(status))!,
      forced: runners.some(isForced),
      updatedAt: resource.reply?.at ?? runners[0]?.result.updatedAt,
      nextPollAt: resource.poll.dueAt,
      tags: [...tags],
      subscriberCount: resource.subscriptions.size,
      changeCount: resource.changes.length,
    }
  }

  details(read: Read): QueryDetails {
    const { resource } = read
    const { isSecret } = this.#viewOf(read)
    const runners = runnersOf(resource)
    const failure = runners.map(({ state }) => state).find((state) => state.is === 'failed')
    const counts = new Map<string, number>()
    for (const name of [...resource.subscriptions].map(nameOf)) counts.set(name, (counts.get(name) ?? 0) + 1)
    return {
      ...this.row(read),
      data: blockOf(excerptOf(dataOf(resource, runners)), isSecret),
      error: failure && errorText(reasonOf(failure.outcome), isSecret),
      subscribers: [...counts].map(([name, count]) => ({ name, count })),
      changes: resource.changes.map(({ write }) => {
        const call = write?.calls[0]
        if (call) return new HttpView(call.request, undefined, this.#mask).title
        return write ? 'a write' : 'the first result'
      }),
    }
  }

  /** Call it when more names have become secret. */
  forgetViews(): void {
    for (const resource of this.resources) {
      const read = this.#reads.get(resource)
      if (read) read.view = undefined
    }
  }

  #viewOf(read: Read): HttpView {
    read.view ??= new HttpView(read.call.request, undefined, this.#mask)
    return read.view
  }

  /** Goes by calls and not by resources, so that a group of thousands is passed over once. */
  #learnFrom(subscription: Subscription): void {
    for (const call of subscription.plan.task.calls) {
      const resource = subscription.resourceOf(call)
      // A hook that sends a write holds a resource too, and is no live read.
      if (!resource || !call.request.read) continue
      const read = this.#reads.get(resource) ?? { id: ++this.#lastId, resource, call, tags: new Set(), view: undefined }
      this.#reads.set(resource, read)
      for (const tag of call.request.options.tags ?? []) read.tags.add(tag)
    }
  }
}
