import type { Method } from '@orthant/core/internal';
import { auto } from './auto';
import { bestPoint, diagnose } from './diagnosis';
import { curvilinear } from './methods/curvilinear';
import { dogleg, fractional } from './methods/dogleg';
import { homotopy } from './methods/homotopy';
import { levenbergMarquardt } from './methods/levenberg-marquardt';
import { newton } from './methods/newton';
import { newtonKrylov } from './methods/newton-krylov';
import { bfgsTrustRegion, tensor } from './methods/tensor';
import type { System, SystemAlgorithm } from './system';

function rootFinder<Parameters>(
  { path, ...info }: SystemAlgorithm<Parameters>,
  { matrixFree = false, patience }: { matrixFree?: boolean; patience?: number } = {},
): Method<System, Parameters> {
  return {
    ...info,
    patience,
    *iterate(system, parameters, run) {
      const ending = yield* path(system, system.start, parameters, run);
      return diagnose(system, bestPoint(system, run), run.tolerance, !matrixFree) ?? ending;
    },
  };
}

export const nonlinearTable = {
  auto,
  newton: rootFinder(newton),
  dogleg: rootFinder(dogleg),
  fractional: rootFinder(fractional),
  curvilinear: rootFinder(curvilinear),
  'levenberg-marquardt': rootFinder(levenbergMarquardt),
  homotopy: rootFinder(homotopy, { patience: Infinity }),
  'newton-krylov': rootFinder(newtonKrylov, { matrixFree: true }),
  tensor: rootFinder(tensor, { matrixFree: true }),
  'bfgs-trust-region': rootFinder(bfgsTrustRegion, { matrixFree: true }),
} as const;
