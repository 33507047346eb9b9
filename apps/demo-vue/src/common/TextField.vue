<script setup lang="ts">
import { computed, useId } from 'vue'

defineOptions({ inheritAttrs: false })
const { error } = defineProps<{ label: string; error?: string; multiline?: boolean }>()
const value = defineModel<string>({ required: true })

const id = useId()
const control = computed(() => ({ id, 'aria-invalid': !!error, 'aria-describedby': error && `${id}-error` }))
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <textarea v-if="multiline" v-model="value" v-bind="{ ...$attrs, ...control }" />
    <input v-else v-model="value" v-bind="{ ...$attrs, ...control }" />
    <p v-if="error" :id="`${id}-error`" class="bad">{{ error }}</p>
  </div>
</template>
