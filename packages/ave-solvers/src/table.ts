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

/** The methods that hold for complex data too. */
export const complexAveTable = {
  auto,
  picard,
  'modified-newton': modifiedNewton,
  'relaxed-modified-newton': relaxedModifiedNewton,
  'douglas-rachford': douglasRachford,
  'shift-splitting': shiftSplitting,
  'fixed-point': fixedPoint,
  'sor-like': sorLike,
  anderson,
  'generalized-newton': generalizedNewton,
  'modified-generalized-newton': modifiedGeneralizedNewton,
  traub,
  simpson,
  'smoothing-newton': smoothingNewton,
  'inexact-modified-newton': inexactModifiedNewton,
  'inexact-generalized-newton': inexactGeneralizedNewton,
  'newton-splitting': newtonSplitting,
  sor,
  aor,
  'mixed-type-splitting': mixedTypeSplitting,
  'picard-hss': picardHss,
  'picard-ghss': picardGhss,
  'picard-hss-sor': picardHssSor,
  'hss-like': hssLike,
  'ghss-like': ghssLike,
} as const;

/** These four rest on |xᵢ| being xᵢ or −xᵢ. */
export const aveTable = { ...complexAveTable, gaor, ggs, reflection, 'sign-search': signSearch } as const;
