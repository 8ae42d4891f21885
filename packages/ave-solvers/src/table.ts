import type { Method } from '@orthant/core/internal';
import { untilRowsHold } from '@orthant/linalg/internal';
import { auto } from './auto';
import { anderson } from './methods/anderson';
import { gaor, ggs } from './methods/gaor';
import { ghssLike, hssLike, picardGhss, picardHss, picardHssSor } from './methods/hermitian';
import { inexactGeneralizedNewton, inexactModifiedNewton } from './methods/inexact';
import { generalizedNewton, modifiedGeneralizedNewton, simpson, traub } from './methods/newton';
import {
  douglasRachford,
  fixedPoint,
  modifiedNewton,
  picard,
  relaxedModifiedNewton,
  shiftSplitting,
  sorLike,
} from './methods/one-factorization';
import { reflection } from './methods/reflection';
import { signSearch } from './methods/sign-search';
import { smoothingNewton } from './methods/smoothing-newton';
import { aor, mixedTypeSplitting, newtonSplitting, sor } from './methods/triangular';
import { equationsOf, type Equation } from './setup';

/** A method or a baseline of the papers, which keeps their test. */
function published<Parameters>(row: Method<Equation, Parameters>): Method<Equation, Parameters> {
  return { ...row, publishedTest: true };
}

/** Any other iteration on the residual, which must go on until each row holds. */
function rowByRow<Parameters>(row: Method<Equation, Parameters>): Method<Equation, Parameters> {
  return {
    ...row,
    iterate: (equation, parameters, run) =>
      untilRowsHold(
        () => equationsOf(equation),
        equation.x0,
        (x0) => row.iterate({ ...equation, x0 }, parameters, run),
        run,
      ),
  };
}

/** The methods that hold for complex data too. */
export const complexAveTable = {
  auto,
  picard: /* @__PURE__ */ published(picard),
  'modified-newton': /* @__PURE__ */ published(modifiedNewton),
  'relaxed-modified-newton': /* @__PURE__ */ published(relaxedModifiedNewton),
  'douglas-rachford': /* @__PURE__ */ published(douglasRachford),
  'shift-splitting': /* @__PURE__ */ published(shiftSplitting),
  'fixed-point': /* @__PURE__ */ published(fixedPoint),
  'sor-like': /* @__PURE__ */ published(sorLike),
  anderson: /* @__PURE__ */ rowByRow(anderson),
  'generalized-newton': /* @__PURE__ */ published(generalizedNewton),
  'modified-generalized-newton': /* @__PURE__ */ published(modifiedGeneralizedNewton),
  traub: /* @__PURE__ */ published(traub),
  simpson: /* @__PURE__ */ published(simpson),
  'smoothing-newton': /* @__PURE__ */ rowByRow(smoothingNewton),
  'inexact-modified-newton': /* @__PURE__ */ published(inexactModifiedNewton),
  'inexact-generalized-newton': /* @__PURE__ */ published(inexactGeneralizedNewton),
  'newton-splitting': /* @__PURE__ */ published(newtonSplitting),
  sor: /* @__PURE__ */ published(sor),
  aor: /* @__PURE__ */ published(aor),
  'mixed-type-splitting': /* @__PURE__ */ published(mixedTypeSplitting),
  'picard-hss': /* @__PURE__ */ published(picardHss),
  'picard-ghss': /* @__PURE__ */ published(picardGhss),
  'picard-hss-sor': /* @__PURE__ */ published(picardHssSor),
  'hss-like': /* @__PURE__ */ published(hssLike),
  'ghss-like': /* @__PURE__ */ published(ghssLike),
} as const;

/** These four rest on |xᵢ| being xᵢ or −xᵢ. */
export const aveTable = {
  ...complexAveTable,
  gaor: /* @__PURE__ */ published(gaor),
  ggs: /* @__PURE__ */ published(ggs),
  reflection,
  'sign-search': signSearch,
} as const;
