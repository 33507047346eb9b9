<script setup lang="ts">
import type { Book } from '@maxios/demo-models'
import BookCover from './BookCover.vue'
import FavouriteStar from './FavouriteStar.vue'

defineProps<{ book: Book; chosen: boolean }>()
defineEmits<{ choose: [] }>()
</script>

<template>
  <li>
    <button :id="`book-${book.id}`" class="entry" :aria-current="chosen" @click="$emit('choose')">
      <BookCover :book />
      <span>
        <strong>{{ book.title }}</strong>
        <span class="muted">{{ book.author }}, {{ book.year }}</span>
      </span>
    </button>
    <FavouriteStar :book />
  </li>
</template>
