import { InputError } from '@orthant/core';
import { checkFields, fieldsOf, isAbsent, isArrayLike, show, toBounds, toVector } from '@orthant/core/internal';
import { toMatrix, toSparse, transpose, type MatrixInput, type SparseMatrix } from '@orthant/linalg';
import { checkShape, forEachEntry, SparseBuilder } from '@orthant/linalg/internal';
import { formatReal } from '../text/numbers';
import { NO_LIMIT } from './records';

type Fields = Readonly<Record<string, unknown>>;

/** The usual spelling of an infinite limit. */
const INFINITE: number = 1e30;
/** The most that other programs read. */
const MAX_NAME_LENGTH: number = 255;
/** Triangles that differ by more than this share are not the rounding of a symmetric matrix. */
const ASYMMETRY: number = 1e-8;

/** Makes names that free format can hold: without blanks, distinct, and not read as a remark or a marker. */
class Namer {
  private readonly uses: Map<string, number> = new Map();

  one(wanted: string): string {
    const base = wanted.slice(0, MAX_NAME_LENGTH).replace(/[\s\p{Cc}]|^[$*']|^$/gu, '_');
    let name = base;
    let count = this.uses.get(base) ?? 1;
    while (this.uses.has(name)) name = `${base}_${++count}`;
    this.uses.set(name, 1).set(base, count);
    return name;
  }

  list(given: unknown, count: number, prefix: string): string[] {
    const names: ArrayLike<unknown> = isArrayLike(given) && given.length === count ? given : [];
    return Array.from({ length: count }, (_, k) => this.one(typeof names[k] === 'string' ? names[k] : prefix + k));
  }
}

/** Short fields fall in the columns of the fixed format. */
function record(type: string, first: string, second: string = '', value?: number): string {
  const number = value === undefined ? '' : formatReal(value);
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${number}`.trimEnd();
}

function limitOf(value: number, place: string): number {
  if (Math.abs(value) < NO_LIMIT) return value;
  if (!Number.isFinite(value)) return Math.sign(value) * INFINITE;
  throw new InputError(`${place} is ${value}, which an MPS file would read as infinite. Write Infinity for no limit.`);
}

interface Block {
  readonly type: string;
  readonly byColumns: SparseMatrix;
  readonly sides: Float64Array;
  readonly names: string[];
}

function blockOf(fields: Fields, type: 'E' | 'L', n: number, namer: Namer): Block {
  const [left, right, names] = type === 'E' ? ['A', 'b', 'equalityNames'] : ['G', 'h', 'inequalityNames'];
  if (isAbsent(fields[left]) !== isAbsent(fields[right]))
    throw new InputError(`${left} and ${right} must be given together.`);
  if (isAbsent(fields[left]))
    return { type, byColumns: new SparseBuilder(n, 0).build(), sides: new Float64Array(0), names: [] };
  const matrix = toSparse(toMatrix(fields[left] as MatrixInput, left));
  checkShape(matrix, left, matrix.rows, n);
  const sides = toVector(fields[right], right, matrix.rows, type === 'L').map((side, i) => {
    if (side === -Infinity) throw new InputError(`${right}[${i}] is -Infinity, which no x can satisfy.`);
    return limitOf(side, `${right}[${i}]`);
  });
  return { type, byColumns: transpose(matrix), sides, names: namer.list(fields[names], matrix.rows, left) };
}

function boundRecords(name: string, lower: number, upper: number, j: number): string[] {
  const bound = (type: string, side?: 'lower' | 'upper'): string =>
    record(type, 'BND', name, side && limitOf(side === 'lower' ? lower : upper, `${side}[${j}]`));
  if (lower === upper) return [bound('FX', 'lower')];
  if (lower === -Infinity) return upper === Infinity ? [bound('FR')] : [bound('MI'), bound('UP', 'upper')];
  return [...(lower === 0 ? [] : [bound('LO', 'lower')]), ...(upper === Infinity ? [] : [bound('UP', 'upper')])];
}

function quadraticRecords(input: unknown, names: readonly string[]): string[] {
  if (isAbsent(input)) return [];
  const P = toSparse(toMatrix(input as MatrixInput, 'P'));
  checkShape(P, 'P', names.length, names.length);
  const records: string[] = [];
  forEachEntry(P, (i, j, value) => {
    const mirror = P.get(j, i);
    const size = Math.max(Math.abs(value), Math.sqrt(Math.abs(P.get(i, i))) * Math.sqrt(Math.abs(P.get(j, j))));
    if (Math.abs(value - mirror) > ASYMMETRY * size)
      throw new InputError(`P must be symmetric, but P[${i}][${j}] is ${value} and P[${j}][${i}] is ${mirror}.`);
    if (j >= i) records.push(record('', names[i], names[j], value + (mirror - value) / 2));
  });
  return records;
}

/**
 * A linear or quadratic program, as `solveLp` and `solveQp` take it, in free MPS format. Its numbers read back to the
 * same values. Blanks in names become `_`, a repeated name gets a suffix, and a warm start is left out.
 */
export function writeMps(problem: object): string {
  checkFields(problem, fieldsOf('socp'));
  const fields = problem as Fields;
  const cone = isAbsent(fields.cones) ? -1 : toVector(fields.cones, 'cones').findIndex((size) => size !== 1);
  if (cone >= 0) throw new InputError(`cones[${cone}] is not 1, and an MPS file cannot hold a cone. Use writeProblem.`);
  const sense = fields.sense ?? 'min';
  if (sense !== 'min' && sense !== 'max') throw new InputError(`sense must be 'min' or 'max', but is ${show(sense)}.`);
  const constant = (fields.constant ?? 0) as number;
  if (!Number.isFinite(constant)) throw new InputError(`constant must be a finite number, but is ${show(constant)}.`);
  const c = toVector(fields.c, 'c');
  const { lower, upper } = toBounds(fields, c.length);
  const columns = new Namer().list(fields.names, c.length, 'x');
  const rowNamer = new Namer();
  const blocks = [blockOf(fields, 'E', c.length, rowNamer), blockOf(fields, 'L', c.length, rowNamer)];
  const objective = rowNamer.one('COST');

  const entries: string[] = [];
  columns.forEach((column, j) => {
    // A column is declared by its entries, so each gets one in the objective.
    entries.push(record('', column, objective, c[j]));
    for (const { byColumns, names } of blocks) {
      for (let p = byColumns.rowStart[j]; p < byColumns.rowStart[j + 1]; p++)
        entries.push(record('', column, names[byColumns.col[p]], byColumns.value[p]));
    }
  });
  const sides = blocks.flatMap(({ names, sides }) =>
    names.flatMap((name, i) => (sides[i] === 0 ? [] : [record('', 'RHS', name, sides[i])])),
  );
  const section = (heading: string, records: string[]): string[] => (records.length > 0 ? [heading, ...records] : []);
  return [
    `NAME          ${typeof fields.name === 'string' ? fields.name.slice(0, MAX_NAME_LENGTH).replace(/[\s\p{Cc}]/gu, ' ') : ''}`.trimEnd(),
    ...section('OBJSENSE', sense === 'max' ? ['    MAX'] : []),
    'ROWS',
    record('N', objective),
    ...blocks.flatMap(({ type, names }) => names.map((name) => record(type, name))),
    ...section('COLUMNS', entries),
    'RHS',
    ...(constant === 0 ? [] : [record('', 'RHS', objective, -constant)]),
    ...sides,
    ...section(
      'BOUNDS',
      columns.flatMap((name, j) => boundRecords(name, lower[j], upper[j], j)),
    ),
    ...section('QUADOBJ', quadraticRecords(fields.P, columns)),
    'ENDATA\n',
  ].join('\n');
}
