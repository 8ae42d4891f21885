import { auto } from './auto';
import { hugeBoundsLast } from './huge-bounds';
import { doubleStep } from './methods/double-step';
import { fullNewton } from './methods/full-newton';
import { interiorPoint } from './methods/interior-point';
import { blockPivoting } from './methods/pivoting/block-pivoting';
import { enumeration } from './methods/pivoting/enumeration';
import { lemke, lemkeHowson } from './methods/pivoting/lemke';
import { potentialReduction } from './methods/potential-reduction';
import { projectedSor } from './methods/projected-sor';
import { semismoothNewton } from './methods/semismooth-newton';

export const lcpTable = {
  auto,
  'block-pivoting': hugeBoundsLast(blockPivoting),
  lemke: hugeBoundsLast(lemke),
  'lemke-howson': hugeBoundsLast(lemkeHowson),
  'interior-point': hugeBoundsLast(interiorPoint),
  'semismooth-newton': hugeBoundsLast(semismoothNewton),
  'projected-sor': projectedSor,
  enumeration: hugeBoundsLast(enumeration),
  'full-newton': fullNewton,
  'potential-reduction': potentialReduction,
  'double-step': doubleStep,
} as const;
