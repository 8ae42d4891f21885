<script setup lang="ts">
import { kindTable } from '@orthant/kit';
import { withBase } from 'vitepress';
import type { Errors } from '../form';
import { dataKinds, readingOptions, type Settings } from '../settings';
import ErrorAlert from './ErrorAlert.vue';
import FileDrop from './FileDrop.vue';
import ParameterFields from './ParameterFields.vue';

defineProps<{ errors: Errors }>();
defineEmits<{ open: [file?: File] }>();
const settings = defineModel<Settings>({ required: true });
</script>

<template>
  <select v-model="settings.kind" aria-label="Kind of problem" :disabled="!!settings.problemFile">
    <option v-for="kind in dataKinds" :key="kind">{{ kind }}</option>
  </select>
  <p class="statement">{{ kindTable[settings.kind].statement }}</p>
  <template v-if="!settings.problemFile">
    <p class="hint">
      Paste or drop a table, a Matrix Market file or
      <a :href="withBase('/reference/packages/io.html')" target="_blank">another format</a>.
    </p>
    <FileDrop
      v-for="(type, name) in kindTable[settings.kind].dataFields"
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
        :placeholder="
          name in kindTable[settings.kind].required ? type : `optional ${type === 'sense' ? 'min or max' : type}`
        "
        spellcheck="false"
        wrap="off"
      />
    </FileDrop>
    <details>
      <summary>How tables are read</summary>
      <ParameterFields v-model="settings.reading" :table="readingOptions" />
    </details>
  </template>
  <FileDrop label="A whole JSON or MPS problem" :file="settings.problemFile" @pick="$emit('open', $event)" />
  <ErrorAlert :message="errors.problem" />
</template>
