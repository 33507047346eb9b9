import type { Book, BookDraft } from '../contract'

export interface Verdict {
  values: Pick<Book, keyof BookDraft>
  /** Empty if the values may be saved. */
  errors: Partial<BookDraft>
}

const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? `${value}`.trim() : ''

/** Tidies what was typed for a book, and judges it against the rules and the `others` in the catalogue. */
export function judgeDraft(fields: Record<string, unknown>, others: readonly Book[]): Verdict {
  const title = textOf(fields.title)
  const author = textOf(fields.author)
  const year = textOf(fields.year)
  const notes = textOf(fields.notes)
  const thisYear = new Date().getFullYear()
  const errors: Verdict['errors'] = {}

  if (!title || title.length > 120) errors.title = 'Give a title of up to 120 characters.'
  else if (others.some((book) => book.title.toLowerCase() === title.toLowerCase())) {
    errors.title = 'Another book has this title.'
  }
  if (!author || author.length > 80) errors.author = 'Give an author of up to 80 characters.'
  if (!/^[1-9]\d*$/.test(year) || Number(year) > thisYear) errors.year = `Give a year from 1 to ${thisYear}.`
  if (notes.length > 500) errors.notes = 'Keep the notes to 500 characters.'

  return { values: { title, author, year: Number(year), notes }, errors }
}
