<script setup lang="ts">
import { signOut } from '@maxios/demo-browser'
import { favourites } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'

const { data: count } = useMaxios(favourites.list, { select: (ids) => ids.length, refetchOnReconnect: true })
</script>

<template>
  <div class="row">
    <span class="muted">Favourites: {{ count ?? '–' }}</span>
    <button @click="signOut">Sign out</button>
  </div>
</template>
