<script setup lang="ts">
import type { Book } from '@maxios/demo-models'

defineProps<{ book: Book }>()
</script>

<template>
  <img v-if="book.cover" class="cover" :src="book.cover" alt="" />
  <span v-else class="cover" :style="{ '--seed': book.id }" aria-hidden="true">
    {{ [...book.title.replace(/^(The|A) /, '')][0] }}
  </span>
</template>
