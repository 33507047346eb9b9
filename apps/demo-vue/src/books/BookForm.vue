<script setup lang="ts">
import { withoutSaved } from '@maxios/demo-browser'
import type { Edits } from '@maxios/demo-browser'
import { books, draftOf } from '@maxios/demo-models'
import type { Book, BookDraft } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { shallowRef } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import BookFields from './BookFields.vue'

const { book } = defineProps<{ book: Book }>()

const edits = shallowRef<Edits>({})
const { request: save, reset, loading, status, error } = useMaxios(books.save, { auto: false })

function edit(name: keyof BookDraft, value: string): void {
  edits.value = { ...edits.value, [name]: value }
  if (status.value === 'success') reset()
}

// A save succeeds only once the book has reloaded, so dropping the edits shows no flash of the old values.
function submit(): void {
  const sent = edits.value
  if (!loading.value) save(book.id, sent).success(() => (edits.value = withoutSaved(edits.value, sent)))
}
</script>

<template>
  <form class="stack" @submit.prevent="submit">
    <BookFields :draft="{ ...draftOf(book), ...edits }" :error @edit="edit" />
    <ErrorNote :error />
    <div class="row">
      <button class="primary" :aria-disabled="loading">{{ loading ? 'Saving…' : 'Save' }}</button>
      <span class="good" role="status">{{ status === 'success' ? 'Saved.' : '' }}</span>
    </div>
  </form>
</template>
