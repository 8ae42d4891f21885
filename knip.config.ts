// Run by `npm run lint:unused`, which names the root tsconfig.json: its paths lead to the source even after a build.
import type { KnipConfig } from 'knip';

/** With `internal.ts` no entry, an export of it that no other package imports is reported. */
const libraryEntries: string[] = ['src/{index,published}.ts', '!src/internal.ts'];

/** The command bundles the kit from source, and so must declare what it imports. */
const throughKit: RegExp = /^(@orthant\/(ave-solvers|lcp-ipm|socp-alm|splittings|trust-region)|echarts)$/;

const config: KnipConfig = {
  // A type that an exported value mentions must be exported too, for the declaration files.
  ignoreExportsUsedInFile: { interface: true, type: true },
  workspaces: {
    '.': {
      entry: ['tooling/scripts/*.{ts,js}', 'examples/*.mjs'],
      // The bundle needs the first; the check of the install runs the others.
      ignoreDependencies: ['ml-matrix', '@arethetypeswrong/cli', 'publint'],
    },
    'packages/*': { entry: libraryEntries },
    'packages/linalg': { entry: [...libraryEntries, '*assembly/*.ts'] },
    // The two peers are loaded through `createRequire`.
    'apps/bench': { ignoreDependencies: ['quadprog', 'scs-solver'] },
    'apps/bundle': { ignoreDependencies: ['ml-matrix', '@orthant/cli'] },
    'apps/cli': { ignoreDependencies: [throughKit] },
    'apps/docs': {
      entry: ['src/playground/components/PlaygroundPage.vue', 'test/browser/{*.browser,vitest.config}.ts'],
    },
  },
  // Tests take other packages from source, by the aliases in vitest.config.ts.
  ignoreIssues: { 'packages/*/test/**': ['unlisted'] },
};

export default config;
