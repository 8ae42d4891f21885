<script setup lang="ts">
import { usePlayground } from '../form';
import { kindOf, sharedOptions } from '../settings';
import ErrorAlert from './ErrorAlert.vue';
import MethodList from './MethodList.vue';
import OwnProblem from './OwnProblem.vue';
import ParameterFields from './ParameterFields.vue';
import RunResults from './RunResults.vue';
import TestProblem from './TestProblem.vue';
import './playground.css';

const { settings, runs, running, errors, shared, start, cancel, share, openProblemFile } = usePlayground();
</script>

<template>
  <main class="playground" @dragover.prevent @drop="$event.dataTransfer?.files.length && $event.preventDefault()">
    <header>
      <h1>Playground</h1>
      <p class="hint">The solvers run in your browser. Your data stays on your machine.</p>
      <ErrorAlert :message="errors.link" />
    </header>
    <form @submit.prevent="start">
      <fieldset name="problem">
        <legend>Problem</legend>
        <div class="row">
          <label><input v-model="settings.source" type="radio" value="test" /> A test problem</label>
          <label><input v-model="settings.source" type="radio" value="own" /> My own data</label>
        </div>
        <TestProblem v-if="settings.source === 'test'" v-model="settings" :errors />
        <OwnProblem v-else v-model="settings" :errors @open="openProblemFile" />
      </fieldset>
      <MethodList v-model="settings.methods" :kind="kindOf(settings)" :errors />
      <fieldset name="limits">
        <legend>Limits</legend>
        <ParameterFields v-model="settings.options" :table="sharedOptions" />
        <ErrorAlert :message="errors.options" />
      </fieldset>
      <div class="actions row">
        <button class="primary">Solve</button>
        <button type="button" :disabled="!running" @click="cancel">Cancel</button>
        <button type="button" @click="share">Share</button>
        <template v-if="shared">
          <input aria-label="Link" readonly :value="shared.url" @focus="($event.target as HTMLInputElement).select()" />
          <p class="hint" role="status">{{ shared.remark }}</p>
        </template>
      </div>
    </form>
    <RunResults :runs :aria-busy="running" />
  </main>
</template>
