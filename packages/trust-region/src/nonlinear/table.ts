import { InputError } from '@orthant/core';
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

interface Traits {
  readonly matrixFree?: boolean;
  readonly takesBounds?: boolean;
  readonly patience?: number;
  readonly publishedTest?: boolean;
}

function rootFinder<Parameters>(
  { path, ...info }: SystemAlgorithm<Parameters>,
  { matrixFree = false, takesBounds = false, ...rest }: Traits = {},
): Method<RootSystem, Parameters> {
  return {
    ...info,
    ...rest,
    *iterate(system, parameters, run) {
      if (system.bounds && !takesBounds) {
        throw new InputError(
          `'${run.settings.method}' cannot honour lower and upper. Use 'auto', 'newton', 'levenberg-marquardt', 'homotopy' or 'newton-krylov'.`,
        );
      }
      system.test.isMatrixFree = matrixFree;
      const points = path(system, system.start, parameters, run);
      const ending = yield* followRoots(points, system.test, system.lastJacobian, run);
      return diagnose(system, bestPoint(system, run), run.tolerance) ?? ending;
    },
  };
}

export const nonlinearTable = {
  auto,
  newton: rootFinder(newton, { takesBounds: true }),
  dogleg: rootFinder(dogleg, { publishedTest: true }),
  fractional: rootFinder(fractional, { publishedTest: true }),
  curvilinear: rootFinder(curvilinear),
  'levenberg-marquardt': rootFinder(levenbergMarquardt, { takesBounds: true }),
  homotopy: rootFinder(homotopy, { patience: Infinity, takesBounds: true }),
  'newton-krylov': rootFinder(newtonKrylov, { matrixFree: true, takesBounds: true }),
  tensor: rootFinder(tensor, { matrixFree: true, publishedTest: true }),
  'bfgs-trust-region': rootFinder(bfgsTrustRegion, { matrixFree: true, publishedTest: true }),
} as const;
