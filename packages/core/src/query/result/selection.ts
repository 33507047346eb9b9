import type { AxiosError } from 'axios'
import { toAxiosError } from '../../shared/errors'
import type { BaseOptions } from '../types'
import { reuse } from './reuse'

const NOTHING = {}

/** Makes `data` of a result. It remembers its last work, so that a render and its commit see the same `data`. */
export class Selection {
  data: unknown
  /** What `select` threw. */
  failure: AxiosError | undefined
  #result: unknown
  #select: BaseOptions['select']

  update(result: unknown, select: BaseOptions['select'], { isShared }: { isShared: boolean }): void {
    if (result === this.#result && select === this.#select) return
    this.#result = result
    this.#select = select
    this.failure = undefined
    try {
      if (select && result !== undefined) this.data = reuse(this.data, select(result))
      else this.data = isShared ? result : reuse(this.data, result)
    } catch (thrown) {
      this.data = undefined
      this.failure = toAxiosError(thrown)
    }
  }

  /** Has an equal result selected from anew, because `data` may have been edited in place. */
  forget(): void {
    this.#result = NOTHING
  }
}
