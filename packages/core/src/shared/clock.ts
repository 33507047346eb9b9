/** Orders events across clients, for what has to ask "has anything changed since?" before it knows its client. */
export const clock = {
  now: 0,
  /** When `createAuth` last saw another user. */
  userChange: 0,
}
