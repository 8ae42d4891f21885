<script setup lang="ts">
import type { EChartsCoreOption } from 'echarts/core';
import { useData } from 'vitepress';
import { ref } from 'vue';
import { useChart } from '../charts';

const props = defineProps<{ option: EChartsCoreOption; label: string }>();
const element = ref<HTMLElement>();
useChart(element, () => props.option, useData().isDark);
</script>

<template>
  <div role="img" :aria-label="label"><div ref="element" class="chart" /></div>
</template>
