import { auto } from './auto';
import { interiorPoint } from './methods/interior-point';
import { kernelFullNewton } from './methods/kernel-full-newton';

export const weightedTable = { auto, 'interior-point': interiorPoint, 'kernel-full-newton': kernelFullNewton } as const;
