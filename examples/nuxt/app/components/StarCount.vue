<script setup lang="ts">
const library = useLibrary()
</script>

<template>
  <footer>Stars: {{ library.me ? library.stars.length : 0 }}</footer>
</template>
