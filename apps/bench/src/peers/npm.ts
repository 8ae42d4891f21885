import { SparseMatrix, transpose } from '@orthant/linalg';
import { createRequire } from 'node:module';
import { DEFAULT_TOLERANCE, verify, type Check } from '../verify/verify';
import { orthant, type Contender } from './contender';
import { highsCall } from './highs';
import type { Instance } from './instances';
import { scsCall, type Scs } from './scs';

interface Quadprog {
  solveQP(D: unknown[], d: unknown[], A: unknown[], b: unknown[]): { solution: number[] };
}

/** For the packages that have no types. */
const load: NodeJS.Require = createRequire(import.meta.url);

function part<Name extends 'data' | 'curve'>(instance: Instance, name: Name): NonNullable<Instance[Name]> {
  const value = instance[name];
  if (!value) throw new Error(`This package does not take a problem of kind ${instance.kind}.`);
  return value;
}

/**
 * Equal accuracy: the call with the first, and cheapest, setting that reaches the tolerance, or Orthant's error if that
 * is larger. Failing that, it is the first whose answer passes the check.
 */
function cheapest(
  instance: Instance,
  settings: readonly number[],
  callWith: (setting: number) => () => object,
): () => object {
  const goal = Math.max(DEFAULT_TOLERANCE, verify(instance, orthant(instance)()).error || 0);
  const check = (setting: number): Check => verify(instance, callWith(setting)());
  const enough =
    settings.find((setting) => (check(setting).error ?? NaN) <= goal) ??
    settings.find((setting) => check(setting).passed);
  return callWith(enough ?? settings[settings.length - 1]);
}

async function mlMatrix(): Promise<Contender> {
  const { LuDecomposition, Matrix } = await import('ml-matrix');
  return (instance) => {
    const [A, b] = part(instance, 'data');
    const matrix = new Matrix(A.toArray());
    const side = Matrix.columnVector([...b]);
    return () => ({ x: Float64Array.from(new LuDecomposition(matrix).solve(side).to1DArray()) });
  };
}

async function mathjs(): Promise<Contender> {
  const math = await import('mathjs');
  const answer = (x: { valueOf(): unknown }): object => ({ x: Float64Array.from((x.valueOf() as number[][]).flat()) });
  return (instance) => {
    const [A, b] = part(instance, 'data');
    const side = math.matrix([...b]);
    if (!(A instanceof SparseMatrix)) {
      const matrix = math.matrix(A.toArray());
      return () => answer(math.lusolve(matrix, side));
    }
    const { rowStart, col, value } = transpose(A);
    const stored = {
      mathjs: 'SparseMatrix',
      values: [...value],
      index: [...col],
      ptr: [...rowStart],
      size: [A.rows, A.cols],
    };
    const matrix = (math.reviver as unknown as (key: string, value: object) => typeof side)('', stored);
    // Order 1 is minimum degree on A + Aᵀ.
    return () => answer(math.lusolve(matrix, side, 1, 0.1));
  };
}

async function quadprog(): Promise<Contender> {
  const { solveQP } = load('quadprog') as Quadprog;
  const fromOne = <Item>(items: Item[]): (Item | 0)[] => [0, ...items];
  return (instance) => {
    const [M, q] = part(instance, 'data');
    const rows = M.toArray();
    const d = Array.from(q, (value) => -value);
    const zeros = Array.from(q, () => 0);
    const unit = rows.map((row, i) => row.map((_, j) => Number(i === j)));
    // It counts from 1, and overwrites its arguments, so each call gets copies.
    return () => {
      const { solution } = solveQP(fromOne(rows.map(fromOne)), fromOne(d), fromOne(unit.map(fromOne)), fromOne(zeros));
      return { x: Float64Array.from(solution.slice(1)) };
    };
  };
}

async function levenbergMarquardt(): Promise<Contender> {
  const { levenbergMarquardt: fit } = await import('ml-levenberg-marquardt');
  // It has no test of stationarity, so it is given the fewest iterations that pass ours.
  const limits = Array.from({ length: 30 }, (_, k) => k + 1);
  return (instance) => {
    const { abscissae, observed, start, model, gradient } = part(instance, 'curve');
    return cheapest(instance, limits, (maxIterations) => () => {
      const options = { initialValues: [...start], jacobianFunction: gradient, maxIterations, errorTolerance: 0 };
      return { x: Float64Array.from(fit({ x: abscissae, y: observed }, model, options).parameterValues) };
    });
  };
}

async function scsSolver(): Promise<Contender> {
  const scs = await (load('scs-solver') as () => Promise<Scs>)();
  const accuracies = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];
  return (instance) => cheapest(instance, accuracies, (accuracy) => scsCall(scs, instance, accuracy));
}

async function highs(): Promise<Contender> {
  const solver = await (await import('highs')).default();
  const accuracies = [1e-7, 1e-8, 1e-9, 1e-10];
  return (instance) => cheapest(instance, accuracies, (accuracy) => highsCall(solver, instance, accuracy));
}

/** Each package is loaded only by the process that times it. */
export const npmPeers: Readonly<Record<string, () => Promise<Contender>>> = {
  'ml-matrix': mlMatrix,
  mathjs,
  quadprog,
  'ml-levenberg-marquardt': levenbergMarquardt,
  'scs-solver': scsSolver,
  highs,
};

export function versionOf(name: string): string {
  return `${name} ${(load(`../node_modules/${name}/package.json`) as { version: string }).version}`;
}
