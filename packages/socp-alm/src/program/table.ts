import { auto } from './auto';
import { interior, lagrangian } from './methods/rows';
import { simplex } from './simplex/method';

export const socpTable = { auto, 'interior-point': interior, 'augmented-lagrangian': lagrangian, simplex } as const;
