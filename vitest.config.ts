import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages: string = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@orthant\/([\w-]+)\/(internal|published)$/, replacement: `${packages}/$1/src/$2.ts` },
      { find: /^@orthant\/(?!kit)([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'tooling/test/**/*.test.ts'],
    setupFiles: ['tooling/vitest/seed.ts'],
    testTimeout: 120_000,
    coverage: {
      provider: 'v8',
      include: ['packages/*/src/**/*.ts'],
      exclude: ['**/*.generated.ts'],
      reporter: ['text', 'html', 'json-summary'],
      reportOnFailure: true,
    },
  },
});
