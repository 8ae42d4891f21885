import { auto } from './auto';
import { lagrangian } from './methods/augmented-lagrangian';

export const coneViTable = { auto, 'augmented-lagrangian': lagrangian } as const;
