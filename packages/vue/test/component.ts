import { cleanup, render } from '@testing-library/vue'
import { onTestFinished } from 'vitest'

/** Runs `setup` in a mounted component, and gives what it returns. */
export function inComponent<Result>(setup: () => Result): Result {
  let result!: Result
  render({
    setup() {
      result = setup()
      return () => null
    },
  })
  onTestFinished(() => cleanup())
  return result
}
