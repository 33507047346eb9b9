<script setup lang="ts">
import { choice } from '@maxios/demo-browser'
import { watch } from 'vue'
import { useStore } from '../use-store'
import BookList from './BookList.vue'
import BookPane from './BookPane.vue'
import NewBookPane from './NewBookPane.vue'

const chosen = useStore(choice)

// When a pane closes, the focus goes back to the button that opened it.
watch(
  chosen,
  (current, former) => {
    if (!current) document.getElementById(`book-${former}`)?.focus()
  },
  { flush: 'post' },
)
</script>

<template>
  <BookList :chosen />
  <NewBookPane v-if="chosen === 'new'" />
  <BookPane v-else-if="chosen" :id="chosen" :key="chosen" />
  <div v-else class="no-book card">
    <p class="placeholder">Choose a book to read about it or edit it.</p>
  </div>
</template>
