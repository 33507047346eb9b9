<script setup lang="ts">
const library = useLibrary()
</script>

<template>
  <NuxtLink id="visitor" to="/sign-in">{{ library.me?.name ?? 'Sign in' }}</NuxtLink>
</template>
