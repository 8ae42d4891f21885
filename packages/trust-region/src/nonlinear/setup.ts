import { clamp, type Run } from '@orthant/core/internal';
import { JacobianStructure, loadJacobian, RootTest, type Sample } from '@orthant/derivatives/internal';
import { norm2, type Matrix } from '@orthant/linalg';
import { allFinite, valuesOf } from '@orthant/linalg/internal';
import { isSame } from '../starts';
import type { CheckedSystem } from './problem';
import type { Point, RootSystem, System } from './system';

/** About the relative step of a forward difference. */
const BESIDE = 1e-8;

export function setUpSystem({ jacobian }: CheckedSystem, kept?: JacobianStructure): JacobianStructure {
  return JacobianStructure.of(jacobian, kept);
}

function pointOf(x: Float64Array, F: Float64Array): Point {
  const norm = norm2(F);
  return { x, F, norm, residual: norm };
}

export function loadSystem(checked: CheckedSystem, run: Run, structure: JacobianStructure): System {
  const { f, x0, F0, bounds } = checked;
  const source = loadJacobian(f, checked.jacobian, structure, bounds, run);
  const differences = { central: checked.jacobian.given ? undefined : false };
  const start = pointOf(x0, F0);
  let last = start;
  let kept: { x: Float64Array; central?: boolean; J?: Matrix } | undefined;
  const forgetIf = (isOutdated: boolean): boolean => {
    if (isOutdated) kept = undefined;
    return isOutdated;
  };
  return {
    x0,
    start,
    bounds,
    f,
    differences,
    at(x) {
      // A step that overflowed is a rejected step, which the caller need not see.
      if (!isSame(last.x, x)) last = pointOf(x, allFinite(x) ? f(x) : F0.map(() => NaN));
      return last;
    },
    inherited: structure.latest,
    lastJacobian: () => kept?.J,
    jacobianBeside(x) {
      if (!kept || checked.jacobian.given) return undefined;
      const { x: there, J } = kept;
      return source.lengths(there).every((length, j) => Math.abs(x[j] - there[j]) <= BESIDE * length) ? J : undefined;
    },
    adaptToNoise: (x) => forgetIf(source.adaptToNoise(x)),
    widenPattern: (x) => forgetIf(source.widenPattern(x)),
    lengths: source.lengths,
    isDense: () => source.isDense(x0),
    jacobian({ x, F }) {
      if (kept && isSame(kept.x, x) && kept.central === differences.central) return kept.J;
      kept = undefined;
      const J = allFinite(F) ? source(x, F, differences.central) : undefined;
      kept = { x, central: differences.central, J: J && allFinite(valuesOf(J)) ? J : undefined };
      return kept.J;
    },
  };
}

/** The system with every point projected on the bounds, which makes a projected method of one that knows of none. */
function projected(system: System): System {
  const { bounds } = system;
  if (!bounds) return system;
  return {
    ...system,
    f: (x, out) => system.f(clamp(x.slice(), bounds), out),
    at: (x) => system.at(clamp(x.slice(), bounds)),
  };
}

export function loadRootSystem(checked: CheckedSystem, run: Run, structure: JacobianStructure): RootSystem {
  const system = projected(loadSystem(checked, run, structure));
  const jacobian = ({ x, F }: Sample): Matrix | undefined => system.jacobianBeside(x) ?? system.jacobian(pointOf(x, F));
  const test = new RootTest({ ...system, residualOf: norm2, jacobian }, run);
  return { ...system, test };
}
