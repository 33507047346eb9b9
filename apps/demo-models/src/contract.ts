/** Every reply. A refusal has status 200 and a `code` other than 0, as in many real APIs. */
export interface Envelope<Data = unknown> {
  code: number
  msg: string
  data: Data
  /** What is wrong with single fields, by name. */
  errors?: Record<string, string>
}

export interface Book {
  id: number
  title: string
  author: string
  year: number
  notes: string
  /** The address of the uploaded cover. */
  cover: string | null
}

/** The fields of a book as they were typed. It is for the server to judge them. */
export type BookDraft = Record<'title' | 'author' | 'year' | 'notes', string>

export interface BookPage {
  books: Book[]
  /** How many books match, on all pages. */
  total: number
  next: number | null
}

export interface Credentials {
  username: string
  password: string
}

export const DEMO_USER: Credentials = { username: 'reader', password: 'maxios' }

export interface SessionTokens {
  accessToken: string
  refreshToken: string
  /** In seconds. */
  expiresIn: number
}

/** How the API can be told to behave, and what each way means. */
export const MODES = {
  normal: 'Answers at once.',
  slow: 'Takes over a second to answer.',
  flaky: 'Fails every other try of each request.',
  down: 'Fails every request.',
} as const

export type Mode = keyof typeof MODES

export const COVER_TYPES = ['image/png', 'image/jpeg', 'image/webp'] as const

export interface CatalogueSize {
  books: number
}

/** The name of the cookie by which the API knows a visitor. */
export const SESSION_COOKIE = 'session'

export interface Visitor {
  name: string
}

export interface Visit extends Visitor {
  /** The cookie's value, for a server that signs its visitor in and must set the cookie itself. */
  session: string
}

/** A request that the API got. */
export interface ReceivedRequest {
  method: string
  /** With its query, and without `/api`. */
  path: string
  /** The name of the visitor whose cookie it carried. */
  visitor: string | null
}
