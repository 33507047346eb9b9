<script setup lang="ts">
import { auth } from '@maxios/demo-browser'
import { DEMO_USER, session } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { reactive } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import TextField from '../common/TextField.vue'

const credentials = reactive({ ...DEMO_USER })
const { request: signIn, loading, error } = useMaxios(session.signIn, { auto: false })

function submit(): void {
  if (!loading.value) signIn(credentials).success(auth.setTokens)
}
</script>

<template>
  <form class="sign-in card stack" @submit.prevent="submit">
    <h2>Sign in</h2>
    <p class="muted">
      The demo’s one account is filled in: “{{ DEMO_USER.username }}”, with the password “{{ DEMO_USER.password }}”.
    </p>
    <TextField v-model="credentials.username" label="Username" autocomplete="username" />
    <TextField v-model="credentials.password" label="Password" type="password" autocomplete="current-password" />
    <ErrorNote :error />
    <button class="primary" :aria-disabled="loading">{{ loading ? 'Signing in…' : 'Sign in' }}</button>
  </form>
</template>
