/** State that one part of the library keeps for each client, or for each of some other object. It is made on first use. */
export function stateFor<State>(create: () => State): (owner: object) => State {
  const states = new WeakMap<object, State>()
  return (owner) => {
    let state = states.get(owner)
    if (!state) {
      state = create()
      states.set(owner, state)
    }
    return state
  }
}
