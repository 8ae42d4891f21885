import { OptimalityTest } from './optimality';
import type { CheckedProgram, Data } from './problem';
import { chooseUnits, inUnits, type Units } from './units';

/** A checked problem with its equilibrated form and its test. */
export interface Program extends CheckedProgram {
  readonly units: Units;
  readonly equilibrated: Data;
  readonly test: OptimalityTest;
}

export function loadProgram(program: CheckedProgram): Program {
  const units = chooseUnits(program);
  return { ...program, units, equilibrated: inUnits(program, units), test: new OptimalityTest(program, units) };
}

/** The program in units that suit a rough solution. Its test stays the same. */
export function rescaled(program: Program, x: Float64Array): Program {
  const units = chooseUnits(program, x);
  return { ...program, units, equilibrated: inUnits(program, units) };
}
