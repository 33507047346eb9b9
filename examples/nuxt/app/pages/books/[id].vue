<script setup lang="ts">
import { books, draftOf } from '@maxios/demo-models'

definePageMeta({ middleware: 'signed-in' })

const id = Number(useRoute().params.id)
const { data: book } = await useMaxios(books.get, { args: [id] }).suspense()
const { request: save, loading: saving } = useMaxios(books.save, { auto: false })
const title = ref(book.value!.title)
</script>

<template>
  <form v-if="book" @submit.prevent="save(id, { ...draftOf(book), title })">
    <h1>{{ book.title }}</h1>
    <p>{{ book.author }}, {{ book.year }}</p>
    <TextField v-model="title" label="Title" />
    <button :disabled="saving">Save</button>
  </form>
</template>
