<script setup lang="ts">
import { books } from '@maxios/demo-models'
import { useInfiniteMaxios } from '@maxios/vue'
import { computed, ref } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import TextField from '../common/TextField.vue'
import BookRow from './BookRow.vue'
import LoadMore from './LoadMore.vue'

const chosen = defineModel<number>('chosen')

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
</script>

<template>
  <section class="shelf card" aria-label="Catalogue">
    <header class="padded stack">
      <TextField v-model="search" label="Search" type="search" placeholder="Title or author" />
      <p class="muted" role="status">{{ loading ? 'Loading…' : `Showing ${shown.length} of ${total ?? 0}` }}</p>
      <ErrorNote :error :retry="request" />
    </header>
    <div class="scroller">
      <p v-if="total === 0" class="placeholder">No book matches your search.</p>
      <ul aria-label="Books" :aria-busy="loading">
        <BookRow v-for="book in shown" :key="book.id" :book :chosen="book.id === chosen" @choose="chosen = book.id" />
      </ul>
      <LoadMore v-if="hasMore && !error" :loading @load="loadMore" />
    </div>
  </section>
</template>
