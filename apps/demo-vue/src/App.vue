<script setup lang="ts">
import { auth } from '@maxios/demo-browser'
import AccountMenu from './account/AccountMenu.vue'
import SignInForm from './account/SignInForm.vue'
import ApiControls from './backstage/ApiControls.vue'
import RequestLog from './backstage/RequestLog.vue'
import BookCatalogue from './books/BookCatalogue.vue'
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
    <div class="columns">
      <main>
        <BookCatalogue v-if="tokens" />
        <SignInForm v-else />
      </main>
      <aside class="backstage stack" aria-label="Behind the scenes">
        <ApiControls />
        <RequestLog />
      </aside>
    </div>
  </div>
</template>
