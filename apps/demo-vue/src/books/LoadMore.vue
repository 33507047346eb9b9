<!-- A button that also presses itself when it scrolls into view. -->
<script setup lang="ts">
import { whenVisible } from '@maxios/demo-browser'
import { useTemplateRef, watchPostEffect } from 'vue'

const { loading } = defineProps<{ loading: boolean }>()
const emit = defineEmits<{ load: [] }>()

const button = useTemplateRef('button')
// Watched anew after each page, in case that page was too short to push the button out of view.
watchPostEffect((onCleanup) => {
  if (button.value && !loading) onCleanup(whenVisible(button.value, () => emit('load')))
})
</script>

<template>
  <button ref="button" class="more" :aria-disabled="loading" @click="emit('load')">
    {{ loading ? 'Loading…' : 'Load more' }}
  </button>
</template>
