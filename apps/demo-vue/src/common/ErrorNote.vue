<script setup lang="ts">
import { describeError } from '@maxios/core/plugins'

defineProps<{ error: unknown; retry?: () => void }>()
</script>

<template>
  <p v-if="error" class="error row spread" role="alert">
    {{ describeError(error).message }}
    <button v-if="retry" type="button" @click="retry()">Try again</button>
  </p>
</template>
