<script setup lang="ts">
import type { ProblemKind } from '@orthant/core';
import { kindTable } from '@orthant/kit';
import { computed } from 'vue';
import { colours } from '../charts';
import type { Errors } from '../form';
import { choose, MOST_METHODS, type MethodChoice } from '../settings';
import ErrorAlert from './ErrorAlert.vue';
import ParameterFields from './ParameterFields.vue';

const { kind } = defineProps<{ kind: ProblemKind; errors: Errors }>();
const methods = defineModel<MethodChoice[]>({ required: true });
const catalog = computed(() => kindTable[kind].methods);

function add(): void {
  const unused = Object.keys(catalog.value).find((id) => methods.value.every(({ method }) => method !== id));
  methods.value.push(choose(unused ?? 'auto'));
}
</script>

<template>
  <fieldset name="methods">
    <legend>Methods</legend>
    <div v-for="(choice, k) in methods" :key="k" class="method" :style="{ borderColor: colours[k] }">
      <div class="row">
        <select v-model="choice.method" :aria-label="`Method ${k + 1}`" @change="choice.parameters = {}">
          <option v-for="(_, id) in catalog" :key="id">{{ id }}</option>
        </select>
        <button v-if="methods.length > 1" type="button" class="quiet" @click="methods.splice(k, 1)">Remove</button>
      </div>
      <p class="hint">{{ catalog[choice.method].summary }}</p>
      <ParameterFields v-model="choice.parameters" :table="catalog[choice.method].parameters" />
      <ErrorAlert :message="errors[`method ${k}`]" />
    </div>
    <button type="button" :disabled="methods.length >= MOST_METHODS" @click="add">Add a method</button>
  </fieldset>
</template>
