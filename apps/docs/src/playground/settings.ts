import type { ParameterInfo, ProblemKind } from '@orthant/core';
import { allKinds } from '@orthant/kit';
import { problemCatalog, type ProblemInfo } from '@orthant/testproblems';

/** What was typed, by name. An empty text means the default. */
export type Texts = Record<string, string>;
export type ParameterTable = Readonly<Record<string, ParameterInfo>>;

export interface MethodChoice {
  method: string;
  parameters: Texts;
}

/** The state of the form. */
export interface Settings {
  source: 'test' | 'own';
  /** The test problem. */
  problem: string;
  parameters: Texts;
  /** The user's own problem. A file stands in for the text of its field, and a problem file for all fields. */
  kind: ProblemKind;
  texts: Texts;
  files: Record<string, File | undefined>;
  problemFile?: File;
  reading: Texts;
  methods: MethodChoice[];
  options: Texts;
}

/** Each method has a worker of its own. */
export const MOST_METHODS = 6;

export const testProblems: Readonly<Record<string, ProblemInfo>> = problemCatalog;

/** The kinds that need no function, since the playground runs no code of the user's. */
export const dataKinds: readonly ProblemKind[] = allKinds.filter((kind) => !kind.needsFunction).map(({ id }) => id);

export const sharedOptions: ParameterTable = {
  tolerance: { type: 'number', automatic: '1e-8', description: 'The largest residual that counts as solved.' },
  maxIterations: { type: 'integer', automatic: 'per method', description: 'The most iterations.' },
  timeLimit: { type: 'number', automatic: 'none', description: 'The most milliseconds.' },
};

export const readingOptions: ParameterTable = {
  delimiter: {
    type: 'choice',
    choices: [',', ';', '|', 'tab', 'space'],
    automatic: 'detected',
    description: 'What separates the columns.',
  },
  decimal: { type: 'choice', choices: ['.', ','], automatic: 'detected', description: 'The decimal mark.' },
  header: { type: 'boolean', automatic: 'detected', description: 'Whether the first row names the columns.' },
  index: { type: 'boolean', automatic: 'detected', description: 'Whether the first column names the rows.' },
};

export function choose(method: string): MethodChoice {
  return { method, parameters: {} };
}

export function defaultSettings(): Settings {
  return {
    source: 'test',
    problem: 'obstacle',
    parameters: {},
    kind: 'lcp',
    texts: { M: '2 1\n1 2', q: '-4 1' },
    files: {},
    reading: {},
    methods: ['auto', 'interior-point', 'semismooth-newton'].map(choose),
    options: {},
  };
}

export function kindOf({ source, problem, kind }: Settings): ProblemKind {
  return source === 'test' ? testProblems[problem].kind : kind;
}

/** The entries that are not blank. */
export function filled(texts: Texts): [name: string, text: string][] {
  return Object.entries(texts).filter(([, text]) => text.trim() !== '');
}
