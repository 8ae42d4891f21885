<script setup lang="ts">
import { problemKinds } from '@orthant/core/internal';
import { withBase } from 'vitepress';
import type { Errors } from '../form';
import { dataFields, dataKinds, readingOptions, type Settings } from '../settings';
import Alert from './Alert.vue';
import FileDrop from './FileDrop.vue';
import Parameters from './Parameters.vue';

defineProps<{ errors: Errors }>();
defineEmits<{ open: [file?: File] }>();
const settings = defineModel<Settings>({ required: true });
</script>

<template>
  <select v-model="settings.kind" aria-label="Kind of problem" :disabled="!!settings.problemFile">
    <option v-for="kind in dataKinds" :key="kind">{{ kind }}</option>
  </select>
  <p class="statement">{{ problemKinds[settings.kind].statement }}</p>
  <template v-if="!settings.problemFile">
    <p class="hint">
      Paste or drop a table, a Matrix Market file or
      <a :href="withBase('/reference/packages/io.html')" target="_blank">another format</a>.
    </p>
    <FileDrop
      v-for="(type, name) in dataFields(settings.kind)"
      :key="name"
      :label="name"
      :file="settings.files[name]"
      :error="errors[`field ${name}`]"
      @pick="settings.files[name] = $event"
    >
      <textarea
        v-model="settings.texts[name]"
        :aria-label="name"
        :aria-invalid="!!errors[`field ${name}`]"
        :rows="type === 'matrix' ? 3 : 1"
        :placeholder="name in problemKinds[settings.kind].required ? type : `optional ${type}`"
        spellcheck="false"
        wrap="off"
      />
    </FileDrop>
    <details>
      <summary>How tables are read</summary>
      <Parameters v-model="settings.reading" :table="readingOptions" />
    </details>
  </template>
  <FileDrop label="A whole JSON problem" :file="settings.problemFile" @pick="$emit('open', $event)" />
  <Alert :message="errors.problem" />
</template>
