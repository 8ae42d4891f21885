import type { Status } from '@orthant/core';
import type { Citation, PaperKey } from '../sources';
import type { ProblemSpec } from '../types';

/** What a paper printed for a cell, or what a run gave. A figure that was not recorded is absent. */
export interface Outcome {
  /** False for a failure. A printed cell says so only if it is one. */
  readonly converged?: boolean;
  readonly status?: Status;
  readonly iterations?: number;
  /** Inner sweeps or Newton steps, in all. */
  readonly innerIterations?: number;
  /** Calls of the function, and of the gradient. */
  readonly evaluations?: number;
  readonly gradientEvaluations?: number;
  /** The last value of the quantity that the paper's stopping test reads. */
  readonly residual?: number;
  readonly spectralRadius?: number;
  /** The last value of a minimized function. */
  readonly objective?: number;
  /** The last point. */
  readonly x?: readonly number[];
  /** False where the run ends at another solution than the planted one. */
  readonly reachesPlantedSolution?: boolean;
  /** Figures peculiar to one paper, such as `nonzeros` or `acceptedSteps`. */
  readonly details?: Readonly<Record<string, number | boolean | readonly number[]>>;
}

/** One cell of a published table, beside the result of an independent SciPy implementation. */
export interface Cell {
  readonly paper: PaperKey;
  /** The table's number, or `'text'` for a figure given in the prose. */
  readonly table: string;
  /** The paper's own name for the method, where it is needed to find the row. */
  readonly label?: string;
  /** The argument of `generate`. It includes the start. */
  readonly problem: ProblemSpec;
  /** The id of Orthant's method. */
  readonly method: string;
  /** The solver's options. `G` and `shiftMatrix` name one of the problem's `matrices`; `prepareCell` looks them up. */
  readonly options: Readonly<Record<string, number | string | boolean>>;
  /** The tolerance bounds the residual's norm itself, and not its ratio to ‖b‖. */
  readonly absoluteTolerance?: boolean;
  /** The figure that the cell is about. */
  readonly measure: 'iterations' | 'evaluations' | 'residual' | 'spectralRadius' | 'x';
  readonly printed: Outcome;
  readonly independent: Outcome;
  /** Whether the two agree, in the sense that the paper's `matches` gives. */
  readonly reproduced: boolean;
  /** Why they differ, as a key of the paper's `reasons`. Every cell that is not reproduced has one. */
  readonly reason?: string;
  /** How the paper was read or repaired for the independent run, as keys of the paper's `reasons`. */
  readonly readings: readonly string[];
  /**
   * Why a rerun need not give the independent figure: it was `not-run` but computed, is `rounding-dependent`, is the
   * mean of `random-draws` that cannot be repeated, comes from a `reference-only` method that Orthant does not offer,
   * or needs `complex-iterates`, at which a real function cannot be evaluated.
   */
  readonly caveat?: 'not-run' | 'rounding-dependent' | 'random-draws' | 'reference-only' | 'complex-iterates';
  /** Independent runs under other readings, by a key of the paper's `reasons`. */
  readonly variants?: Readonly<Record<string, Outcome>>;
}

/** What was found when a paper was checked. */
export interface Findings {
  /** What agrees with the independent implementation. */
  readonly matches: string;
  /** What had to be corrected, and why. */
  readonly corrections: readonly string[];
  /** Printed cells that are left out, and why. */
  readonly omitted?: string;
  /** The explanations that cells refer to by key. */
  readonly reasons: Readonly<Record<string, string>>;
}

export interface Paper extends Citation, Findings {
  readonly key: PaperKey;
  readonly cells: readonly Cell[];
}
