<script setup lang="ts">
import { kindTable } from '@orthant/kit';
import { computed } from 'vue';
import type { Errors } from '../form';
import { testProblems, type Settings } from '../settings';
import ErrorAlert from './ErrorAlert.vue';
import ParameterFields from './ParameterFields.vue';

defineProps<{ errors: Errors }>();
const settings = defineModel<Settings>({ required: true });
const info = computed(() => testProblems[settings.value.problem]);
const kinds = new Set(Object.values(testProblems).map(({ kind }) => kind));
const idsOf = (kind: string): string[] => Object.keys(testProblems).filter((id) => testProblems[id].kind === kind);
</script>

<template>
  <select v-model="settings.problem" aria-label="Test problem" @change="settings.parameters = {}">
    <optgroup v-for="kind in kinds" :key="kind" :label="kind">
      <option v-for="id in idsOf(kind)" :key="id">{{ id }}</option>
    </optgroup>
  </select>
  <p class="statement">{{ kindTable[info.kind].statement }}</p>
  <p class="hint">{{ info.summary }}</p>
  <ParameterFields v-model="settings.parameters" :table="info.parameters" />
  <ErrorAlert :message="errors.problem" />
</template>
