import { auto } from './auto';
import { direct } from './methods/direct';
import { krylov } from './methods/krylov';
import { hss, nss, snss } from './methods/swept';

export const modifiedNewtonTable = {
  auto,
  'modified-newton-hss': hss,
  'modified-newton-nss': nss,
  'modified-newton-snss': snss,
  'modified-newton-direct': direct,
  'modified-newton-gmres': krylov,
} as const;
