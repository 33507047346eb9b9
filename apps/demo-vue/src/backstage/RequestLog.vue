<script setup lang="ts">
import { clearRequestLog, requestLog } from '@maxios/demo-browser'
import { useStore } from '../use-store'

const requests = useStore(requestLog)
</script>

<template>
  <section class="log card padded stack">
    <div class="row spread">
      <h2>Requests sent</h2>
      <button class="quiet" @click="clearRequestLog">Clear</button>
    </div>
    <p class="muted">
      Newest first. Fast typing sends one search, all the stars share one read, and cached reads send nothing.
    </p>
    <ol class="scroller" aria-label="Requests sent" tabindex="0">
      <li v-for="{ id, method, path, attempt, outcome, tone, duration } in requests" :key="id">
        <b>{{ method }}</b>
        <span
          >{{ path }} <mark v-if="attempt > 1">try {{ attempt }}</mark></span
        >
        <b :class="tone">{{ outcome }}</b>
        <span class="muted">{{ duration }} ms</span>
      </li>
    </ol>
  </section>
</template>
