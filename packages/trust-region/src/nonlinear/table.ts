import type { Method } from '@orthant/core/internal';
import { followRoots } from '@orthant/derivatives/internal';
import { auto } from './auto';
import { bestPoint, diagnose } from './diagnosis';
import { curvilinear } from './methods/curvilinear';
import { dogleg, fractional } from './methods/dogleg';
import { homotopy } from './methods/homotopy';
import { levenbergMarquardt } from './methods/levenberg-marquardt';
import { newton } from './methods/newton';
import { newtonKrylov } from './methods/newton-krylov';
import { bfgsTrustRegion, tensor } from './methods/tensor';
import type { RootSystem, SystemAlgorithm } from './system';

function rootFinder<Parameters>(
  { path, ...info }: SystemAlgorithm<Parameters>,
  { matrixFree = false, ...rest }: { matrixFree?: boolean; patience?: number; publishedTest?: boolean } = {},
): Method<RootSystem, Parameters> {
  return {
    ...info,
    ...rest,
    *iterate(system, parameters, run) {
      system.test.isMatrixFree = matrixFree;
      const points = path(system, system.start, parameters, run);
      const ending = yield* followRoots(points, system.test, system.lastJacobian, run);
      return diagnose(system, bestPoint(system, run), run.tolerance) ?? ending;
    },
  };
}

export const nonlinearTable = {
  auto,
  newton: rootFinder(newton),
  dogleg: rootFinder(dogleg, { publishedTest: true }),
  fractional: rootFinder(fractional, { publishedTest: true }),
  curvilinear: rootFinder(curvilinear),
  'levenberg-marquardt': rootFinder(levenbergMarquardt),
  homotopy: rootFinder(homotopy, { patience: Infinity }),
  'newton-krylov': rootFinder(newtonKrylov, { matrixFree: true }),
  tensor: rootFinder(tensor, { matrixFree: true, publishedTest: true }),
  'bfgs-trust-region': rootFinder(bfgsTrustRegion, { matrixFree: true, publishedTest: true }),
} as const;
