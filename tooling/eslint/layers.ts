import type { Linter } from 'eslint';
import { builtinModules } from 'node:module';

const foundations: string[] = ['core', 'linalg'];
const belowSolvers: string[] = [...foundations, 'derivatives', 'splittings', 'steps'];

/** The packages that each library package may import. */
const layers: Record<string, string[]> = {
  core: [],
  linalg: ['core'],
  derivatives: foundations,
  splittings: [...foundations, 'derivatives'],
  steps: foundations,
  'ave-solvers': belowSolvers,
  'lcp-ipm': belowSolvers,
  'trust-region': belowSolvers,
  'socp-alm': belowSolvers,
  testproblems: foundations,
  io: foundations,
};

/** Imports point one way, and no library package depends on Node. */
export const layerRules: Linter.Config[] = Object.entries(layers).map(([name, allowed]) => ({
  files: [`packages/${name}/src/**`],
  rules: {
    'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'window', 'document'],
    'no-console': 'error',
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'Library packages also run in browsers.' },
          {
            regex: `^@orthant/(?!(${allowed.join('|')})(/internal)?$)`,
            message: `${name} may import only: ${allowed.join(', ') || 'nothing'}.`,
          },
          { regex: '^\\.\\./.*/src(/|$)', message: 'Import other packages by name.' },
        ],
      },
    ],
  },
}));
