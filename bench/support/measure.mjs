export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

export function check(holds, message) {
  if (!holds) throw new Error(`The workload did not do its work: ${message}`)
}

/** The median of `count` samples, after as many again to warm up. `sample` gives its own figure. */
export async function medianOf(count, sample) {
  const figures = []
  for (let i = 0; i < count * 2; i++) figures.push(await sample())
  return median(figures.slice(count))
}

/** In ms. */
export async function time(action) {
  const start = performance.now()
  await action()
  return performance.now() - start
}

/** The cost of one `call`, in µs. */
export const perCall = (call, calls = 2000) =>
  medianOf(9, async () => {
    const ms = await time(async () => {
      for (let i = 0; i < calls; i++) await call(i)
    })
    return (ms * 1000) / calls
  })

export const nextTask = () => new Promise((resolve) => setImmediate(resolve))
