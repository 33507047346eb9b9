<script setup lang="ts">
import { nextTick, ref } from 'vue'
import BookList from './BookList.vue'
import BookPane from './BookPane.vue'

const chosen = ref<number>()

async function close(): Promise<void> {
  const row = document.getElementById(`book-${chosen.value}`)
  chosen.value = undefined
  // On a phone the list is hidden, and cannot take the focus back, until the pane has gone.
  await nextTick()
  row?.focus()
}
</script>

<template>
  <BookList v-model:chosen="chosen" />
  <BookPane v-if="chosen" :id="chosen" :key="chosen" @close="close" />
  <div v-else class="no-book card">
    <p class="placeholder">Choose a book to read about it or edit it.</p>
  </div>
</template>
