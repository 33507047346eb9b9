<script setup lang="ts">
import { replaceChoice } from '@maxios/demo-browser'
import { addBookWithCover, COVER_TYPES, EMPTY_DRAFT } from '@maxios/demo-models'
import { useMaxios } from '@maxios/vue'
import { reactive, useTemplateRef } from 'vue'
import ErrorNote from '../common/ErrorNote.vue'
import BookFields from './BookFields.vue'
import SidePane from './SidePane.vue'

const draft = reactive({ ...EMPTY_DRAFT })
const cover = useTemplateRef('cover')
const { request: add, loading, error } = useMaxios(addBookWithCover, { auto: false })

function submit(): void {
  if (!loading.value) add(draft, cover.value?.files?.[0]).success((book) => replaceChoice('new', book.id))
}
</script>

<template>
  <SidePane label="New book">
    <h2>Add a book</h2>
    <form class="stack" @submit.prevent="submit">
      <BookFields :draft :error @edit="(name, value) => (draft[name] = value)" />
      <div class="field">
        <label for="cover">Cover image</label>
        <input id="cover" ref="cover" type="file" :accept="COVER_TYPES.join()" />
      </div>
      <ErrorNote :error />
      <div class="row">
        <button class="primary" :aria-disabled="loading">{{ loading ? 'Adding…' : 'Add' }}</button>
      </div>
    </form>
  </SidePane>
</template>
