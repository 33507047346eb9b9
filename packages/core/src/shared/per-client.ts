/** State that one part of the library keeps for each client. It is made when it is first asked for. */
export function perClient<State>(create: () => State): (client: object) => State {
  const states = new WeakMap<object, State>()
  return (client) => {
    let state = states.get(client)
    if (!state) {
      state = create()
      states.set(client, state)
    }
    return state
  }
}
