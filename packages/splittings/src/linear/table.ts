import { krylovTable } from '@orthant/linalg/internal';
import { auto } from './auto';
import { direct } from './methods/direct';
import { richardson } from './methods/richardson';
import { splittingTable } from './methods/splittings';

export const linearTable = { ...krylovTable, auto, direct, ...splittingTable, richardson } as const;
