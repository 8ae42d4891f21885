import { sparsestAuto } from './auto';
import { shrinkageThresholding } from './methods/shrinkage-thresholding';

export const sparsestTable = { auto: sparsestAuto, 'shrinkage-thresholding': shrinkageThresholding } as const;
