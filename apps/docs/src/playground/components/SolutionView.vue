<script setup lang="ts">
import { solutionChart } from '../charts';
import { download } from '../results';
import type { Outcome } from '../solve';
import ChartView from './ChartView.vue';

defineProps<{ name: string; outcome: Outcome }>();
</script>

<template>
  <div class="row solution">
    <h2>{{ outcome.converged ? 'Solution' : 'Best point, not a solution' }} ({{ name }})</h2>
    <button v-for="(content, file) in outcome.downloads" :key="file" @click="download(file, content)">
      Download {{ file }}
    </button>
  </div>
  <p class="hint">{{ outcome.drawing.caption }}</p>
  <div class="pictures">
    <svg v-if="outcome.drawing.surface?.length" class="surface" viewBox="0 0 100 70" role="img" aria-label="Surface">
      <polygon v-for="({ points, colour }, k) in outcome.drawing.surface" :key="k" :points :fill="colour" />
    </svg>
    <ChartView :option="solutionChart(outcome.drawing)" label="Solution" />
  </div>
  <p class="hint">Kernels: {{ outcome.backend }}. The methods share the processor, so their times are rough.</p>
</template>
