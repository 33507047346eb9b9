<script setup lang="ts">
import { books } from '@maxios/demo-models'

definePageMeta({ middleware: 'signed-in' })

const search = ref('')
const { pages, hasMore, loadMore, error } = useInfiniteMaxios(books.page, {
  args: [search],
  debounce: true,
  keepPreviousData: true,
  initialPage: 1,
  getNextPage: (last) => last.next,
})
</script>

<template>
  <section>
    <h1>Books</h1>
    <TextField v-model="search" label="Search" />
    <p v-if="error" role="alert">The books could not be loaded.</p>
    <ul>
      <li v-for="book in pages.flatMap((page) => page.books)" :key="book.id">
        <StarButton :id="book.id" />
        <NuxtLink :to="`/books/${book.id}`">{{ book.title }}</NuxtLink>
      </li>
    </ul>
    <button v-if="hasMore" @click="loadMore()">More</button>
  </section>
</template>
