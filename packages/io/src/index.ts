export { writeDelimited, type WriteDelimitedOptions } from './delimited/write';
export { writeMatrixMarket, type WriteMatrixMarketOptions } from './formats/matrix-market-writer';
export { writeProblem, type ProblemFile } from './json/problem';
export { readResult, writeResult, type StoredResult } from './json/result';
export { guessKind } from './kinds';
export { readMatrix, readVector } from './read';
export { readProblem, type ReadProblemOptions } from './read-problem';
export type { FileContent, ReadOptions, TableOptions } from './source';
export type { Writable } from './writable';
