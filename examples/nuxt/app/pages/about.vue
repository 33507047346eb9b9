<script setup lang="ts">
import { api } from '@maxios/demo-models'
import type { CatalogueSize } from '@maxios/demo-models'

const { data: size } = useMaxios(() => api.get<CatalogueSize>('/books/count', {}, { public: true }))

// Nitro caches this page for everyone, so the server renders it for nobody. The browser then loads the visitor's own.
if (useNuxtApp().isHydrating) onMounted(() => refreshNuxtData())
</script>

<template>
  <section>
    <h1>About</h1>
    <p>This library has {{ size?.books }} books.</p>
  </section>
</template>
