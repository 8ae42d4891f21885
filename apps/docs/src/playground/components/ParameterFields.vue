<script setup lang="ts">
import { describeParameter } from '@orthant/kit';
import type { ParameterTable, Texts } from '../settings';

defineProps<{ table: ParameterTable }>();
const texts = defineModel<Texts>({ required: true });
</script>

<template>
  <div v-if="Object.keys(table).length > 0" class="parameters">
    <label
      v-for="(info, name) in table"
      :key="name"
      :title="`${info.description} Default: ${describeParameter(info).standard}.`"
    >
      <span>{{ name }}</span>
      <select
        v-if="info.choices || info.type === 'boolean'"
        :name
        :value="texts[name] ?? ''"
        @change="texts[name] = ($event.target as HTMLSelectElement).value"
      >
        <option value="">({{ describeParameter(info).standard }})</option>
        <option v-for="choice in info.choices ?? ['true', 'false']" :key="choice">{{ choice }}</option>
      </select>
      <input v-else v-model="texts[name]" :name :placeholder="describeParameter(info).standard" autocomplete="off" />
    </label>
  </div>
</template>
