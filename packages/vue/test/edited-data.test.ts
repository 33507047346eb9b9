// @vitest-environment jsdom
import { useMaxios } from '@maxios/vue'
import { describe, expect, it } from 'vitest'
import { createBackend } from '../../../test/support/backend'
import { inComponent } from './component'

/** A form whose title has been edited in place, as by v-model, beside another hook on the same request. */
async function editing() {
  const backend = await createBackend()
  const book = { title: 'Emma', starred: false }
  backend.reply = () => ({ body: book })
  const [form, header] = inComponent(() => [useMaxios(backend.book), useMaxios(backend.book)] as const)
  await backend.settled()
  form.data.value.title = 'Em'
  return { ...backend, saved: book, form, header }
}

describe('an edit to data', () => {
  it("survives another hook's equal response, and gives way to one that differs", async () => {
    const { form, header, saved, settled } = await editing()
    await header.request()
    await settled()
    expect([form.data.value.title, header.data.value.title]).toEqual(['Em', 'Emma'])
    saved.starred = true
    await header.request()
    await settled()
    expect(form.data.value).toEqual({ title: 'Emma', starred: true })
  })

  it("gives way to its own hook's equal response", async () => {
    const { form, settled } = await editing()
    await form.request()
    await settled()
    expect(form.data.value.title).toBe('Emma')
  })

  it('survives an optimistic update of another field, and reaches no other hook with it', async () => {
    const { form, header, save, settled } = await editing()
    form.mutate((book) => ({ ...book, starred: true }), save())
    await settled()
    expect([form.data.value, header.data.value]).toEqual([
      { title: 'Em', starred: true },
      { title: 'Emma', starred: true },
    ])
  })
})
