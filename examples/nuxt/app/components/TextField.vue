<script setup lang="ts">
defineProps<{ label: string }>()
const text = defineModel<string>()
const id = useId()
</script>

<template>
  <label :for="id">{{ label }}</label>
  <input :id="id" v-model="text" />
</template>
