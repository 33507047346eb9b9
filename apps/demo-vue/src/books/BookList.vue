<script setup lang="ts">
import { choose, removeBook, replaceChoice } from '@maxios/demo-browser'
import type { Choice } from '@maxios/demo-browser'
import { books } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import { useInfiniteMaxios, useMaxios } from '@maxios/vue'
import { computed, ref } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import TextField from '../common/TextField.vue'
import BookRow from './BookRow.vue'
import LoadMore from './LoadMore.vue'

defineProps<{ chosen: Choice }>()

const search = ref('')
const { pages, hasMore, loadMore, loading, error, request } = useInfiniteMaxios(books.page, {
  args: () => [search.value.trim()],
  auto: { debounce: true },
  initialPage: 1,
  getNextPage: (last) => last.next,
  keepPreviousData: true,
  refetchOnReconnect: true,
})
const shown = computed(() => pages.value.flatMap((page) => page.books))
const total = computed(() => pages.value[0]?.total)

// One hook deletes for all the rows, and `pending` says for which it is doing so.
const { request: remove, pending } = useMaxios(removeBook, { auto: false })
const isDeleting = ({ id }: Book): boolean => pending.value.some(([book]) => book.id === id)

function deleteBook(book: Book): void {
  if (isDeleting(book)) return
  replaceChoice(book.id, undefined)
  remove(book)
}
</script>

<template>
  <section class="shelf card" aria-label="Catalogue">
    <header class="padded stack">
      <TextField v-model="search" label="Search" type="search" placeholder="Title or author" />
      <div class="row spread">
        <p class="muted" role="status">
          <template v-if="loading">Loading…</template>
          <template v-else-if="total !== undefined">Showing {{ shown.length }} of {{ total }}</template>
        </p>
        <button id="book-new" class="quiet" @click="choose('new')">Add a book</button>
      </div>
      <ErrorNote :error :retry="request" />
    </header>
    <div class="scroller">
      <p v-if="total === 0" class="placeholder">No book matches your search.</p>
      <ul aria-label="Books" :aria-busy="loading">
        <BookRow
          v-for="book in shown"
          :key="book.id"
          :book
          :chosen="book.id === chosen"
          :deleting="isDeleting(book)"
          @delete="deleteBook(book)"
        />
      </ul>
      <LoadMore v-if="hasMore && !error" :loading @load="loadMore" />
    </div>
  </section>
</template>
