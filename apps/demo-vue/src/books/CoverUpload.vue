<script setup lang="ts">
import { books, COVER_TYPES } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { computed } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'

const { id } = defineProps<{ id: number }>()

const { request: upload, loading, progress, error } = useMaxios(books.uploadCover, { auto: false, progress: true })
const percent = computed(() => (progress.value?.direction === 'download' ? 100 : (progress.value?.percent ?? 0)))

function choose(event: Event): void {
  const input = event.target as HTMLInputElement
  const image = input.files?.[0]
  if (image) upload(id, image)
  // Otherwise the same file could not be chosen again after a failure.
  input.value = ''
}
</script>

<template>
  <div class="field">
    <label for="cover">Cover image</label>
    <input id="cover" class="instant" type="file" :accept="COVER_TYPES.join()" @change="choose" />
    <progress v-if="loading" aria-label="Upload" max="100" :value="percent" />
    <ErrorNote :error />
  </div>
</template>
