import { auto } from './auto';
import { dualActive } from './methods/dual-active-set';
import { interior, lagrangian } from './methods/rows';
import { simplex } from './simplex/method';

export const socpTable = {
  auto,
  'interior-point': interior,
  'augmented-lagrangian': lagrangian,
  simplex,
  'dual-active-set': dualActive,
} as const;
