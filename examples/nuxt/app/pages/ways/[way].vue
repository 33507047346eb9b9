<script setup lang="ts">
import { api } from '@maxios/demo-models'
import type { Visitor } from '@maxios/demo-models'

const ask = (by: string) => api.get<Visitor | null>('/visitor', { params: { by } })

// Other visitors arrive, and their plugins run, while a page waits.
await new Promise((resolve) => setTimeout(resolve, 50))
const { data: byHook } = useMaxios(ask, { args: ['hook'] })
const { data: byCall } = await useAsyncData(async () => ({ who: await ask('call') }))
</script>

<template>
  <h1>Hello, {{ byHook?.name ?? 'stranger' }}</h1>
  <p>Good to see you, {{ byCall?.who?.name ?? 'stranger' }}.</p>
</template>
