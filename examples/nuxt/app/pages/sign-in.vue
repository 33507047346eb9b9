<script setup lang="ts">
import { revalidate } from '@maxios/core'
import { visitor } from '@maxios/demo-models'

const name = ref('')
const { request: enter, error } = useMaxios(visitor.enter, { auto: false })

async function welcome() {
  // Only the cookie says who the visitor is, so Maxios has to be told that what it has loaded is someone else's.
  await refreshNuxtData()
  await revalidate('visitor')
  await navigateTo('/')
}
</script>

<template>
  <form @submit.prevent="enter(name).success(welcome)">
    <h1>Sign in</h1>
    <TextField v-model="name" label="Name" />
    <button>Enter</button>
    <p v-if="error" role="alert">That name was not accepted.</p>
  </form>
</template>
