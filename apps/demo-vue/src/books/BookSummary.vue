<script setup lang="ts">
import { books } from '@maxios/demo-models'
import { useMaxiosStream } from '@maxios/vue'
import ErrorNote from '../common/ErrorNote.vue'

const { id } = defineProps<{ id: number }>()

const { data, loading, error, request, abort } = useMaxiosStream(books.summary, {
  args: () => [id],
  auto: false,
  initialData: '',
  reduce: (text, word) => text + word.data,
})
</script>

<template>
  <section class="summary" aria-label="Summary">
    <button @click="loading ? abort() : request()">{{ loading ? 'Stop' : 'Summarize' }}</button>
    <p aria-live="polite" :aria-busy="loading">{{ data }}</p>
    <ErrorNote :error />
  </section>
</template>
