<!-- Every star asks for the favourites itself. They share one request, and a change to one shows in all. -->
<script setup lang="ts">
import { setFavourite } from '@maxios/demo-browser'
import { favourites, withFavourite } from '@maxios/demo-models'
import type { Book } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { computed } from 'vue'

const { book } = defineProps<{ book: Book }>()

const { data: ids, mutate } = useMaxios(favourites.list, { refetchOnReconnect: true })
const starred = computed(() => !!ids.value?.includes(book.id))

function toggle(): void {
  // The updater may run again later, so it must not read what changes.
  const { id } = book
  const wanted = !starred.value
  mutate((current) => withFavourite(current, id, wanted), setFavourite(id, wanted))
}
</script>

<template>
  <button
    class="star"
    :aria-label="`Favourite: ${book.title}`"
    :aria-pressed="starred"
    :disabled="!ids"
    @click="toggle"
  >
    {{ starred ? '★' : '☆' }}
  </button>
</template>
