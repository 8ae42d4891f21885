import type { Options } from 'tsup';

/** ESM and CommonJS with types. Splitting keeps one copy of each class between a package's entry points. */
export function library(entry: string[] = ['src/index.ts']): Options {
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    platform: 'neutral',
    dts: true,
    splitting: true,
    treeshake: true,
    clean: true,
  };
}
