import { createLayer, mergeLayers } from '../config/layer'
import type { Layer } from '../config/layer'
import { isMultiUser } from '../config/multi-user'
import type { AxiosConfig } from '../config/types'
import { MAY_BE_SERVER } from '../shared/environment'
import { equal } from '../shared/equal'
import { currentVisit } from '../shared/visit'
import { warnOnce } from '../shared/warn'

function credentialsOf({ config }: Layer): unknown {
  const { headers, params, auth } = typeof config === 'object' ? config : ({} as AxiosConfig)
  return [headers, params, auth]
}

/** Setting the one shared layer for each visitor sends the requests of one with the credentials of another. */
function warnOfNewCredentials(former: Layer, next: Layer): void {
  if (!former.merged || !isMultiUser(former.merged.options) || equal(credentialsOf(former), credentialsOf(next))) return
  warnOnce(
    'globalConfig() was called again with other headers or params, on a server where all visitors share it. If they ' +
      "are one visitor's, the requests of others get them too. Call it once, and add credentials in middleware.",
  )
}

/** A client's top layer. Where a framework tracks visits, one that is set during a visit holds for that visit only. */
export class GlobalLayer {
  #shared: Layer = createLayer()
  #byVisit: WeakMap<object, Layer> | undefined

  get current(): Layer {
    if (MAY_BE_SERVER && this.#byVisit) return this.#byVisit.get(currentVisit()!) ?? this.#shared
    return this.#shared
  }

  /** In storage a client goes by its global base URL, which does not depend on the order in which modules load. */
  get clientName(): string {
    const layer = this.current
    // The last merge may have been made for another visitor, whose tenant has another URL.
    const isOutdated = !layer.merged || (MAY_BE_SERVER && isMultiUser(layer.merged.options))
    return `${(isOutdated ? mergeLayers(layer, layer) : layer.merged!).config.baseURL}`
  }

  setForAll(layer: Layer): void {
    if (MAY_BE_SERVER) warnOfNewCredentials(this.#shared, layer)
    this.#shared = layer
  }

  set(layer: Layer): void {
    const visit = MAY_BE_SERVER && currentVisit()
    if (!visit) return this.setForAll(layer)
    this.#byVisit ??= new WeakMap()
    this.#byVisit.set(visit, layer)
  }
}
