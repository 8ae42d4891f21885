import { addTerms, concatenate, DATA_ROUNDING, times } from '@orthant/linalg/internal';
import { inUnits, unitsByBlock, type BlockUnits } from './blocks';
import { OptimalityTest } from './optimality';
import type { CheckedProgram, Data, Point } from './problem';
import { OptimalityRows } from './rows';
import { chooseUnits } from './units';

/** A checked problem with its equilibrated form and its tests. */
export interface Program extends CheckedProgram {
  readonly units: BlockUnits;
  /** Its sides are zero where those of the caller are rounding errors in place of zeros. */
  readonly equilibrated: Data;
  readonly test: OptimalityTest;
  readonly rows: OptimalityRows;
}

export function loadProgram(program: CheckedProgram): Program {
  const whole = chooseUnits(program);
  const units = unitsByBlock(program, whole);
  return {
    ...program,
    units,
    equilibrated: withoutNoise(program, units),
    test: new OptimalityTest(program, whole),
    rows: new OptimalityRows(program),
  };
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

/** The program in units that suit a rough solution, with the sides d. Its test stays the same. */
export function rescaled(program: Program, x: Float64Array, d: Float64Array = program.d): Program {
  const units = unitsByBlock(program, chooseUnits(program, x), x);
  return { ...program, units, equilibrated: withoutNoise({ ...program, d }, units) };
}

export function inCallersUnits({ units }: Program, { x, w }: Point): Point {
  return { x: times(x, units.col), w: times(times(w, units.row), units.rowCost) };
}

export function inEquilibratedUnits({ units }: Program, { x, w }: Point): Point {
  return {
    x: x.map((value, j) => value / units.col[j]),
    w: w.map((value, i) => value / units.row[i] / units.rowCost[i]),
  };
}

/** Below both of these, as given and equilibrated, a side is a rounding error in place of a zero. */
const GIVEN_NOISE = 1e-10;
const EQUILIBRATED_NOISE = 1e-14;

function withoutNoise(given: Data, units: BlockUnits): Data {
  const data = inUnits(given, units);
  data.d.forEach(
    (side, i) => Math.abs(side) < EQUILIBRATED_NOISE && Math.abs(given.d[i]) < GIVEN_NOISE && (data.d[i] = 0),
  );
  return data;
}

export function isNoise({ d, equilibrated }: Program, i: number): boolean {
  return d[i] !== 0 && equilibrated.d[i] === 0;
}
