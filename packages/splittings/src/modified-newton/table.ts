import { auto } from './auto';
import { krylov } from './methods/krylov';
import { hss, nss, snss } from './methods/swept';

export const modifiedNewtonTable = {
  auto,
  'modified-newton-hss': hss,
  'modified-newton-nss': nss,
  'modified-newton-snss': snss,
  'modified-newton-gmres': krylov,
} as const;
