import { times } from '@orthant/linalg/internal';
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

/** The program in units that suit a rough solution. Its test stays the same. */
export function rescaled(program: Program, x: Float64Array): Program {
  const units = unitsByBlock(program, chooseUnits(program, x), x);
  return { ...program, units, equilibrated: withoutNoise(program, units) };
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
