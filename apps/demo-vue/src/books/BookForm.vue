<script setup lang="ts">
import { describeError } from '@maxios/core/plugins'
import { books, draftOf } from '@maxios/demo-models'
import type { Book, BookDraft } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { computed, reactive } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import TextField from '../common/TextField.vue'

const { book } = defineProps<{ book: Book }>()

// Only edits are kept here, so the other fields follow the book when it is refetched.
const edits = reactive<Partial<BookDraft>>({})
const draft = computed(() => ({ ...draftOf(book), ...edits }))
const { request: save, reset, loading, status, error } = useMaxios(books.save, { auto: false })
const problems = computed(() => (error.value ? describeError(error.value).fields : {}))

const field = (name: keyof BookDraft) => ({
  modelValue: draft.value[name],
  error: problems.value[name],
  'onUpdate:modelValue'(value: string) {
    edits[name] = value
    if (status.value === 'success') reset()
  },
})

function submit(): void {
  if (!loading.value) save(book.id, draft.value)
}
</script>

<template>
  <form class="stack" @submit.prevent="submit">
    <TextField label="Title" v-bind="field('title')" />
    <div class="pair">
      <TextField label="Author" v-bind="field('author')" />
      <TextField label="Year" inputmode="numeric" v-bind="field('year')" />
    </div>
    <TextField label="Notes" multiline v-bind="field('notes')" />
    <ErrorNote :error />
    <div class="row">
      <button class="primary" :aria-disabled="loading">{{ loading ? 'Saving…' : 'Save' }}</button>
      <span class="good" role="status">{{ status === 'success' ? 'Saved.' : '' }}</span>
    </div>
  </form>
</template>
