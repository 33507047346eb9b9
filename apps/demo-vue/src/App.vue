<script setup lang="ts">
import { auth } from '@maxios/demo-browser'
import AccountMenu from './account/AccountMenu.vue'
import SignInForm from './account/SignInForm.vue'
import BookCatalogue from './books/BookCatalogue.vue'
import ApiControls from './common/ApiControls.vue'
import AppStatus from './common/AppStatus.vue'
import { useStore } from './use-store'

const tokens = useStore(auth)
</script>

<template>
  <div class="app">
    <header class="masthead row">
      <h1>Maxios Books</h1>
      <nav aria-label="Framework">
        <a href="/react/">React</a>
        <a href="/vue/" aria-current="page">Vue</a>
      </nav>
      <AccountMenu v-if="tokens" />
    </header>
    <AppStatus />
    <ApiControls />
    <main>
      <BookCatalogue v-if="tokens" />
      <SignInForm v-else />
    </main>
  </div>
</template>
