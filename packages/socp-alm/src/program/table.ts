import { auto } from './auto';
import { interior, lagrangian } from './methods/rows';

export const socpTable = { auto, 'interior-point': interior, 'augmented-lagrangian': lagrangian } as const;
