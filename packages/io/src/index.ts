export { writeDelimited, type WriteDelimitedOptions } from './delimited/write';
export { writeMatrixMarket, type WriteMatrixMarketOptions } from './formats/matrix-market-writer';
export { readProblem, writeProblem, type ProblemFile, type ReadProblemOptions } from './json/problem';
export { readResult, writeResult, type StoredResult } from './json/result';
export { guessKind } from './kinds';
export { readMatrix, readVector } from './read';
export type { FileContent, ReadOptions, TableOptions } from './source';
export type { Writable } from './writable';
