<script setup lang="ts">
import { books } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { onMounted, useTemplateRef } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import BookCover from './BookCover.vue'
import BookForm from './BookForm.vue'
import CoverUpload from './CoverUpload.vue'
import FavouriteStar from './FavouriteStar.vue'

const { id } = defineProps<{ id: number }>()
defineEmits<{ close: [] }>()

const { data: book, loading, error, request } = useMaxios(books.get, { args: () => [id], refetchOnReconnect: true })
const pane = useTemplateRef('pane')
onMounted(() => pane.value?.focus())
</script>

<template>
  <section ref="pane" class="book card stack" aria-label="Chosen book" tabindex="-1" @keydown.esc="$emit('close')">
    <button class="quiet" @click="$emit('close')">← Back to the list</button>
    <ErrorNote :error :retry="request" />
    <template v-if="book">
      <header>
        <BookCover :book />
        <div>
          <h2>{{ book.title }}</h2>
          <p class="muted">{{ book.author }}, {{ book.year }}</p>
        </div>
        <FavouriteStar :book />
      </header>
      <BookForm :book />
      <CoverUpload :id />
    </template>
    <p v-else-if="loading" class="placeholder">Loading the book…</p>
  </section>
</template>
