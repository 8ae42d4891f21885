import { defineConfig } from 'tsup';

export default defineConfig({ entry: ['src/orthant.ts'], format: 'esm', target: 'node20', clean: true });
