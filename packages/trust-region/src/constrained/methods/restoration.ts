import { defaultsOf, type Steps } from '@orthant/core/internal';
import { checkJacobianInput, JacobianStructure } from '@orthant/derivatives/internal';
import { norm2, scale, type Matrix } from '@orthant/linalg';
import { addTerms, times } from '@orthant/linalg/internal';
import { levenbergMarquardt } from '../../nonlinear/methods/levenberg-marquardt';
import { loadSystem } from '../../nonlinear/setup';
import type { Reached } from '../points';
import type { Program } from '../setup';

/** The steps end once so many in a row have each lowered the violation by less than this share. */
const IDLE = { steps: 5, gain: 1e-6 } as const;

/** Lowers the sum of the squared violations, each over the size of its terms, with no regard for f. */
export function* restoration(program: Program, reached: Reached): Steps {
  const { run, bounds, equalities } = program;
  const { x: x0, c: c0 } = reached.point;
  const first = program.jacobianAt(x0, c0, false);
  const weights = addTerms(first, program.unitsAt(x0), program.violations(c0)).map((size) => 1 / (size || 1));
  let last = { x: x0, c: c0, J: first };
  const excessOf = (c: Float64Array): Float64Array =>
    times(
      c.map((value, i) => (i < equalities ? value : Math.max(value, 0))),
      weights,
    );
  const given = (x: Float64Array): Matrix => {
    const c = program.valuesAt(x);
    last = { x, c, J: program.jacobianAt(x, c, false) };
    return scale(
      last.J,
      weights.map((weight, i) => (i < equalities || c[i] > 0 ? weight : 0)),
    );
  };
  const jacobian = { ...checkJacobianInput({ rows: c0.length, cols: x0.length }), given };
  const checked = { x0, F0: excessOf(c0), bounds, f: (x: Float64Array) => excessOf(program.valuesAt(x)), jacobian };
  const system = loadSystem(checked, run, new JacobianStructure(jacobian));
  const parameters = { ...defaultsOf(levenbergMarquardt), scaling: 'relative' } as const;
  let least = norm2(checked.F0);
  let idle = 0;
  for (const point of levenbergMarquardt.path(system, system.start, parameters, run)) {
    if (!point || !system.jacobian(point)) {
      yield;
      continue;
    }
    const station = program.at(point.x, last.c);
    if (Number.isNaN(station.value)) return;
    reached.point = station;
    yield program.passing({ ...station, J: last.J }, new Float64Array(c0.length), 1);
    idle = point.norm < (1 - IDLE.gain) * least ? 0 : idle + 1;
    least = Math.min(least, point.norm);
    if (idle > IDLE.steps || program.infeasibility(last) <= run.tolerance) return;
  }
}
