<script setup lang="ts">
import { preload } from '@maxios/core'
import { choose } from '@maxios/demo-browser'
import { books } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import BookCover from './BookCover.vue'
import FavouriteStar from './FavouriteStar.vue'

defineProps<{ book: Book; chosen: boolean; deleting: boolean }>()
defineEmits<{ delete: [] }>()
</script>

<template>
  <li>
    <button
      :id="`book-${book.id}`"
      class="entry"
      :aria-current="chosen"
      @pointerenter="preload(books.get, book.id)"
      @click="choose(book.id)"
    >
      <BookCover :book />
      <span>
        <strong>{{ book.title }}</strong>
        <span class="muted">{{ book.author }}, {{ book.year }}</span>
      </span>
    </button>
    <FavouriteStar :book />
    <button class="delete" :aria-label="`Delete: ${book.title}`" :aria-disabled="deleting" @click="$emit('delete')">
      <span v-if="deleting" class="spinner" />
      <template v-else>✕</template>
    </button>
  </li>
</template>
