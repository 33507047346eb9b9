<script setup lang="ts">
const { id } = defineProps<{ id: number }>()
const library = useLibrary()
const isOn = computed(() => library.stars.includes(id))
</script>

<template>
  <button :aria-label="`Star ${id}`" :aria-pressed="isOn" @click="library.setStar(id, !isOn)">
    {{ isOn ? '★' : '☆' }}
  </button>
</template>
