<script setup lang="ts">
import { books } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import ErrorNote from '../common/ErrorNote.vue'
import BookCover from './BookCover.vue'
import BookForm from './BookForm.vue'
import BookSummary from './BookSummary.vue'
import CoverUpload from './CoverUpload.vue'
import FavouriteStar from './FavouriteStar.vue'
import SidePane from './SidePane.vue'

const { id } = defineProps<{ id: number }>()

const { data: book, loading, error, request } = useMaxios(books.get, { args: () => [id], refetchOnReconnect: true })
</script>

<template>
  <SidePane label="Chosen book">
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
      <BookSummary :id />
      <BookForm :book />
      <CoverUpload :id />
    </template>
    <p v-else-if="loading" class="placeholder">Loading the book…</p>
  </SidePane>
</template>
