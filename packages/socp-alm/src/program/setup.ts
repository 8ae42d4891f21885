import type { Run, Work } from '@orthant/core/internal';
import { normInf, type SparseMatrix } from '@orthant/linalg';
import { addTerms, concatenate, DATA_ROUNDING, range, times } from '@orthant/linalg/internal';
import type { Cones } from '@orthant/steps/internal';
import { inUnits, unitsByBlock, vectorsInUnits, type BlockUnits } from './blocks';
import { convexified } from './hessian';
import { OptimalityTest } from './optimality';
import type { CheckedProgram, Data, Point } from './problem';
import { OptimalityRows } from './rows';
import type { Statement } from './statement';
import { chooseUnits, type Units } from './units';

/** What is derived from a program's data. Each part is made when it is first asked for. */
interface Derived {
  whole?: Units;
  test?: OptimalityTest;
  rows?: OptimalityRows;
  units?: BlockUnits;
  equilibrated?: Data;
  /** `sizesOf` the program for which the units were chosen, if that was another. */
  sizes?: number[];
}

/** Units serve while c and the sides stay within this factor of the sizes that they were chosen for. */
const DRIFT = 100;

function sizesOf({ c, d, cones }: Data): number[] {
  return [c, d.subarray(0, cones.free), d.subarray(cones.free)].map(normInf);
}

/** A checked problem with its equilibrated form and its tests. */
export class Program implements CheckedProgram {
  P: SparseMatrix;
  readonly c: Float64Array;
  readonly M: SparseMatrix;
  readonly d: Float64Array;
  readonly cones: Cones;
  readonly x0: Float64Array;
  readonly w0: Float64Array;
  readonly warm: boolean;
  readonly statement: Statement;
  /** The caller's P, if it was indefinite by rounding, and the share by which its diagonal has been raised. */
  rounded?: { readonly P: SparseMatrix; readonly share: number };

  constructor(
    checked: CheckedProgram,
    private derived: Derived = {},
  ) {
    this.P = checked.P;
    this.c = checked.c;
    this.M = checked.M;
    this.d = checked.d;
    this.cones = checked.cones;
    this.x0 = checked.x0;
    this.w0 = checked.w0;
    this.warm = checked.warm;
    this.statement = checked.statement;
  }

  /** The program of some data that we have made ourselves. Its multipliers are stated as they are. */
  static of(data: Data): Program {
    const { c, d, cones } = data;
    const statement = { sign: 1, constant: 0, equalities: cones.free, rows: d.length, places: range(d.length) };
    return new Program({
      ...data,
      x0: new Float64Array(c.length),
      w0: new Float64Array(d.length),
      warm: false,
      statement,
    });
  }

  get test(): OptimalityTest {
    return (this.derived.test ??= new OptimalityTest(this, this.whole));
  }

  get rows(): OptimalityRows {
    return (this.derived.rows ??= new OptimalityRows(this));
  }

  get units(): BlockUnits {
    return (this.derived.units ??= unitsByBlock(this, this.whole));
  }

  /** Its sides are zero where those of the caller are rounding errors in place of zeros. */
  get equilibrated(): Data {
    return (this.derived.equilibrated ??= withoutNoise(this, this.units));
  }

  private get whole(): Units {
    return (this.derived.whole ??= chooseUnits(this));
  }

  /**
   * Refuses a P that is not convex, and raises one that falls short only by rounding. From the last program with these
   * matrices in a workspace it takes that finding, and if it starts warm, the units too.
   */
  *prepare({ structure }: Run): Work<void> {
    const kept = structure.derive<{ last?: Program }>(this.M, Program, () => ({}));
    const { last } = kept;
    const raised = last
      ? last.rounded && { P: last.P, share: last.rounded.share }
      : yield* convexified(this.P, this.statement.sign);
    if (raised) {
      this.rounded = { P: this.P, share: raised.share };
      this.P = raised.P;
    }
    this.derived = (this.warm && last && this.inherit(last.derived)) || {};
    kept.last = this;
  }

  /** Nothing if the vectors have changed their sizes too much for those units. */
  private inherit({ whole, units, equilibrated, rows, sizes }: Derived): Derived | undefined {
    if (!(whole && units && equilibrated)) return undefined;
    const next = { ...equilibrated, ...vectorsInUnits(this, units) };
    const first = sizes ?? sizesOf(equilibrated);
    const fits = sizesOf(next).every((size, k) => size <= DRIFT * first[k] && first[k] <= DRIFT * size);
    if (!fits || next.d.some((side, i) => side !== 0 && isNoiseIn(side, this.d[i]))) return undefined;
    return { whole, units, equilibrated: next, sizes: first, rows: rows && new OptimalityRows(this, rows) };
  }

  startedAt(x0: Float64Array, w0: Float64Array): Program {
    return new Program({ ...this, x0, w0 }, this.derived);
  }

  /** The program in units that suit a rough solution, with the sides d. Its test stays the same. */
  rescaled(x: Float64Array, d: Float64Array = this.d): Program {
    const units = unitsByBlock(this, chooseUnits(this, x), x);
    return new Program(this, { ...this.derived, units, equilibrated: withoutNoise({ ...this, d }, units) });
  }
}

/**
 * The sides, with A x for b if x meets the equalities to the rounding of their data. Dependent equalities that differ
 * by that much have no multipliers: the iterates would drift along the dependence.
 */
export function reconciledSides({ M, d, cones }: Data, x: Float64Array, tolerance: number): Float64Array {
  const reached = M.apply(x).subarray(0, cones.free);
  const terms = addTerms(M, x, d.map(Math.abs));
  const share = Math.min(DATA_ROUNDING, tolerance / 10);
  const agrees = reached.every((value, i) => Math.abs(value - d[i]) <= share * terms[i]);
  return agrees ? concatenate(reached, d.subarray(cones.free)) : d;
}

export function inCallersUnits({ units }: Program, { x, w }: Point, out?: Point): Point {
  const multipliers = times(w, units.row, out?.w);
  return { x: times(x, units.col, out?.x), w: times(multipliers, units.rowCost, multipliers) };
}

export function inEquilibratedUnits({ units: { col, row, rowCost } }: Program, point: Point): Point {
  const x = point.x.slice();
  const w = point.w.slice();
  for (let j = 0; j < x.length; j++) x[j] /= col[j];
  for (let i = 0; i < w.length; i++) w[i] = w[i] / row[i] / rowCost[i];
  return { x, w };
}

/** Below both of these, as given and equilibrated, a side is a rounding error in place of a zero. */
const GIVEN_NOISE = 1e-10;
const EQUILIBRATED_NOISE = 1e-14;

function isNoiseIn(equilibrated: number, given: number): boolean {
  return Math.abs(equilibrated) < EQUILIBRATED_NOISE && Math.abs(given) < GIVEN_NOISE;
}

function withoutNoise(given: Data, units: BlockUnits): Data {
  const data = inUnits(given, units);
  for (let i = 0; i < data.d.length; i++) if (isNoiseIn(data.d[i], given.d[i])) data.d[i] = 0;
  return data;
}

export function isNoise(program: Program, i: number): boolean {
  const side = program.d[i];
  return side !== 0 && Math.abs(side) < GIVEN_NOISE && program.equilibrated.d[i] === 0;
}
