import { auto } from './auto';
import { cgMethod, gmresMethod, lsqrMethod, minresMethod } from './methods/rows';

export const krylovTable = { auto, cg: cgMethod, minres: minresMethod, gmres: gmresMethod, lsqr: lsqrMethod } as const;
