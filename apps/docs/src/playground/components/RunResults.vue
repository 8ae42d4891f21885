<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import { colours, runsChart } from '../charts';
import { figuresOf, remarkOn } from '../results';
import type { Run } from '../run';
import ChartView from './ChartView.vue';
import SolutionView from './SolutionView.vue';

const { runs } = defineProps<{ runs: readonly Run[] }>();
const picked = ref(0);
const finished = computed(() => runs.filter(({ report }) => report.value.outcome));
const shown = computed(() => finished.value.find((run) => run === runs[picked.value]) ?? finished.value[0]);
const hasCurves = computed(() => runs.some(({ running, report }) => running.value || report.value.history.length > 0));
const section = useTemplateRef('section');
watch(
  () => runs,
  () => runs.length > 0 && section.value?.scrollIntoView(),
);
</script>

<template>
  <section ref="section" class="results">
    <h2>Convergence{{ runs.length > 0 ? ` on ${runs[0].problemName}` : '' }}</h2>
    <p v-if="runs.length === 0" class="hint">Press Solve to run the chosen methods side by side.</p>
    <template v-else>
      <ChartView v-if="hasCurves" :option="runsChart(runs)" label="Convergence curves" />
      <div v-for="(run, k) in runs" :key="k" class="method run" :style="{ borderColor: colours[k] }">
        <label>
          <input
            type="radio"
            name="shown"
            :checked="run === shown"
            :disabled="!run.report.value.outcome"
            @change="picked = k"
          />
          <strong>{{ run.name }}</strong>
        </label>
        <dl>
          <div v-for="(figure, name) in figuresOf(run)" :key="name" :data-figure="name">
            <dt>{{ name }}</dt>
            <dd :class="name === 'status' && figure">{{ figure }}</dd>
          </div>
        </dl>
        <p class="hint">{{ remarkOn(run) }}</p>
      </div>
      <p v-for="note in runs[0].report.value.notes" :key="note" class="statement" role="note">{{ note }}</p>
      <SolutionView v-if="shown?.report.value.outcome" :name="shown.name" :outcome="shown.report.value.outcome" />
    </template>
  </section>
</template>
