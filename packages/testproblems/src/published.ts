export { papers } from './published/papers';
export { prepareCell, type PreparedCell } from './published/prepare';
export type { Cell, Outcome, Paper } from './published/types';
export type { PaperKey } from './sources';
