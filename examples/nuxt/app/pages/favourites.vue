<script setup lang="ts">
import { books } from '@maxios/demo-models'

const library = useLibrary()
const results = useMaxiosEach(books.get, () => library.stars.map((id) => [id]), { auto: () => !!library.me })
// Of no use to a search engine, so the page does not wait for it.
const { data: size } = useMaxios(books.count, { server: false })
</script>

<template>
  <section>
    <h1>Favourites</h1>
    <ul>
      <li v-for="({ data }, index) in results" :key="index">{{ data ? `${data.id}. ${data.title}` : 'Loading' }}</li>
    </ul>
    <p id="size">Out of {{ size?.books ?? 'many' }} books</p>
  </section>
</template>
