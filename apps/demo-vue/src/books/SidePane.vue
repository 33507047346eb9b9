<script setup lang="ts">
import { choose } from '@maxios/demo-browser'
import { onMounted, useTemplateRef } from 'vue'

defineProps<{ label: string }>()

const pane = useTemplateRef('pane')
onMounted(() => pane.value?.focus())
</script>

<template>
  <section ref="pane" class="book card stack" :aria-label="label" tabindex="-1" @keydown.esc="choose(undefined)">
    <button class="quiet" @click="choose(undefined)">← Back to the list</button>
    <slot />
  </section>
</template>
