<script setup lang="ts">
import { favourites, signOut } from '@maxios/demo-api/client'
import { useMaxios } from '@maxios/vue'

const { data: count } = useMaxios(favourites.list, { select: (ids) => ids.length, refetchOnReconnect: true })
</script>

<template>
  <div class="row">
    <span class="muted">Favourites: {{ count ?? '–' }}</span>
    <button @click="signOut">Sign out</button>
  </div>
</template>
