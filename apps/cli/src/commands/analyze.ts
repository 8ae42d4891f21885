import { analyzeAve, type AveAnalysis, type AveProblem } from '@orthant/ave-solvers';
import {
  add,
  DenseMatrix,
  factorize,
  isSymmetric,
  matrixNorm,
  shift,
  toMatrix,
  transpose,
  type MatrixInput,
} from '@orthant/linalg';
import { kindTable } from '@orthant/kit';
import type { Command } from 'commander';
import { isComplex, realFormOf } from '../complex';
import { Files } from '../files';
import { loadProblem, withProblemFlags, type ProblemFlags } from '../load-problem';
import { aligned, examples, print, shortNumber } from '../terminal';

interface MatrixFacts {
  readonly rows: number;
  readonly cols: number;
  readonly nonzeros: number;
  readonly storage: 'dense' | 'sparse';
  readonly largest: number;
  /** These need a square matrix. Of a complex one, `symmetric` means Hermitian. */
  readonly symmetric?: boolean;
  readonly symmetricPart?: 'positive definite' | 'positive semidefinite' | 'not positive semidefinite';
  /** An estimate in the 1-norm; null if the matrix is singular to working precision. */
  readonly conditionNumber?: number | null;
}

/** Eigenvalues within this of zero, relative to the largest entry, count as zero. */
const ROUNDING = 1e-12;

function factsOf(input: MatrixInput, name: string): MatrixFacts {
  const width = isComplex(input) ? 2 : 1;
  const A = isComplex(input) ? realFormOf(input, name) : toMatrix(input, name);
  const values = A instanceof DenseMatrix ? A.data : A.value;
  const nonzeros = values.reduce((count, value) => count + Number(value !== 0), 0) / width;
  const facts = {
    rows: A.rows / width,
    cols: A.cols / width,
    nonzeros,
    storage: A instanceof DenseMatrix ? 'dense' : 'sparse',
    largest: matrixNorm(A, 'max'),
  } as const;
  if (A.rows !== A.cols) return facts;
  const H = add(A, transpose(A), 0.5, 0.5);
  const factors = factorize(A);
  const isAbove = (sign: number): boolean =>
    !factorize(shift(H, -sign * ROUNDING * (facts.largest || 1)), { method: 'cholesky' }).failure;
  const symmetricPart = isAbove(1)
    ? 'positive definite'
    : isAbove(-1)
      ? 'positive semidefinite'
      : 'not positive semidefinite';
  return {
    ...facts,
    symmetric: isSymmetric(A, ROUNDING),
    symmetricPart,
    conditionNumber: factors.failure ? null : factors.condition(),
  };
}

function describeMatrix({
  rows,
  cols,
  nonzeros,
  storage,
  symmetric,
  symmetricPart,
  conditionNumber,
}: MatrixFacts): string {
  const size = `${rows} by ${cols}, ${storage}, ${nonzeros} nonzeros`;
  if (conditionNumber === undefined) return size;
  const condition =
    conditionNumber === null ? 'singular' : `condition number about ${conditionNumber.toExponential(1)}`;
  return `${size}; ${symmetric ? 'symmetric,' : 'not symmetric, symmetric part'} ${symmetricPart}; ${condition}`;
}

function describeAve({ unique, conditions, guaranteed, conditionNumber }: AveAnalysis): string {
  const verdicts = {
    proven: 'yes, proven',
    estimated: 'yes, by an estimate',
    unknown: 'unknown: no sufficient condition holds',
  };
  const table = conditions.map(({ statement, value, holds, estimate }) => [
    holds ? 'holds' : 'fails',
    `${estimate ? '≈ ' : ''}${shortNumber(value)}`,
    statement,
  ]);
  const findings = [
    ['unique solution', verdicts[unique]],
    ['sure to converge', guaranteed.join(', ') || 'no method'],
    [
      'condition number',
      conditionNumber === undefined
        ? 'no solution was found'
        : `about ${conditionNumber.toExponential(1)} at the solution`,
    ],
  ];
  return `${aligned(findings)}\n\n${aligned(table, '  ')}`;
}

const lcpVerdicts: Readonly<Record<NonNullable<MatrixFacts['symmetricPart']>, string>> = {
  'positive definite': 'There is exactly one solution for every q.',
  'positive semidefinite': 'The problem is monotone: it has a solution if it is feasible, and perhaps many.',
  'not positive semidefinite': 'The problem is not monotone: it may have no solution, one, or several.',
};

async function analyze(target: string, flags: ProblemFlags & { readonly json?: boolean }): Promise<void> {
  const { kind, problem } = await loadProblem(target, flags, new Files());
  const names = Object.entries(kindTable[kind].dataFields).flatMap(([name, type]) =>
    type === 'matrix' && problem[name] != null ? [name] : [],
  );
  const matrices = Object.fromEntries(names.map((name) => [name, factsOf(problem[name] as MatrixInput, name)]));
  const ave = kind === 'ave' && !problem.f ? analyzeAve(problem as unknown as AveProblem) : undefined;
  if (flags.json) return print(JSON.stringify({ kind, matrices, ...ave }, null, 2));
  print(aligned([['kind', kind], ...names.map((name) => [name, describeMatrix(matrices[name])])]));
  if (ave) print(`\n${describeAve(ave)}`);
  if (matrices.M?.symmetricPart) print(`\n${lcpVerdicts[matrices.M.symmetricPart]}`);
}

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .description("describe a problem's matrices and, for ave and lcp, whether the solution is unique")
    .argument('<problem>', 'as for solve, with the same flags for the fields')
    .option('--json', 'print the findings as JSON');
  withProblemFlags(command)
    .addHelpText('after', examples('analyze ave --A a.mtx --b b.mtx', 'analyze problem.json --json'))
    .action(analyze);
}
