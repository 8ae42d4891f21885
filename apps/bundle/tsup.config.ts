import { defineConfig } from 'tsup';
import { library } from '../../tooling/tsup/library';

// The command's CommonJS dependencies call require, which an ES module lacks.
const withRequire: string =
  "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);";

export default defineConfig([
  {
    ...library(),
    clean: false,
    splitting: false,
    noExternal: [/^@orthant\//, 'papaparse'],
    platform: 'browser',
  },
  {
    entry: { orthant: '../cli/dist/orthant.js' },
    format: 'esm',
    target: 'node20',
    noExternal: [/./],
    shims: true,
    banner: { js: withRequire },
  },
]);
