<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';

defineProps<{ message?: string }>();
const element = useTemplateRef('element');
watchPostEffect(() => element.value?.scrollIntoView({ block: 'nearest' }));
</script>

<template>
  <p v-if="message" ref="element" class="alert" role="alert">{{ message }}</p>
</template>
