<script setup lang="ts">
import ErrorAlert from './ErrorAlert.vue';

defineProps<{ label: string; file?: File; error?: string }>();
const emit = defineEmits<{ pick: [file?: File] }>();

function take(files?: FileList | null): void {
  if (files?.length) emit('pick', files[0]);
}
</script>

<template>
  <div class="field" role="group" :aria-label="`Field ${label}`" @drop="take($event.dataTransfer?.files)">
    <div class="row">
      <strong>{{ label }}</strong>
      <button v-if="file" type="button" class="quiet" @click="emit('pick')">Remove file</button>
      <label v-else class="quiet">
        Choose a file
        <input type="file" class="visually-hidden" @change="take(($event.target as HTMLInputElement).files)" />
      </label>
    </div>
    <p v-if="file" class="statement">{{ file.name }} ({{ file.size.toLocaleString('en') }} bytes)</p>
    <slot v-else />
    <ErrorAlert :message="error" />
  </div>
</template>
