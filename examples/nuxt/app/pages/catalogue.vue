<script setup lang="ts">
import { catalogue } from '~/models/catalogue'

const { data: size } = await useMaxios(catalogue.size).suspense()
</script>

<template>
  <h1>{{ size?.books }} books</h1>
</template>
