<script setup lang="ts">
import { api, visitor } from '@maxios/demo-models'

const partner = useRuntimeConfig().public.partnerOrigin

// A plain call has the visitor's cookies too, also after an `await`, where Nuxt's own composables have lost the request.
const { data: names } = await useAsyncData(async () => {
  await api.get('/books/count')
  const here = await visitor.get()
  const elsewhere = await api.get<typeof here>(`${partner}/api/visitor`)
  return { here: here?.name, elsewhere: elsewhere?.name }
})
</script>

<template>
  <p>Hello, {{ names?.here ?? 'stranger' }}. Our partner knows you as {{ names?.elsewhere ?? 'nobody' }}.</p>
</template>
