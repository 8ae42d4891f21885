/** A vector as callers give it. */
export type VectorInput = ArrayLike<number>;

/** Complex data, as its real and imaginary parts. */
export interface Complex<Part> {
  readonly re: Part;
  readonly im: Part;
}

/**
 * A function of a vector. It returns its values, or fills `out` (which starts at zero) and returns nothing.
 * It may reuse its output buffer and overwrite `x`. Until the number of values is known, `out` is longer than that.
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function that fills `out` returns void
export type VectorFunction = (x: Float64Array, out: Float64Array) => ArrayLike<number> | void;

/** How a solve ended. `infeasible` and `unbounded` rest on a checked certificate or an exhaustive search. */
export type Status =
  | 'converged'
  | 'infeasible'
  | 'unbounded'
  | 'local-minimum'
  | 'stalled'
  | 'diverged'
  | 'singular'
  | 'non-finite'
  | 'max-iterations'
  | 'max-evaluations'
  | 'time-limit'
  | 'aborted';

/** One point of the convergence curve. Iteration 0 is the start. */
export interface HistoryEntry {
  readonly iteration: number;
  readonly residual: number;
  readonly method: string;
}

/** What `onIteration` receives. `x` is a copy. */
export interface Progress extends HistoryEntry {
  readonly x: Float64Array;
}

/** What `createWorkspace` returns. One solve at a time may use it. */
export interface Workspace {
  /** Forgets everything, and so frees its memory. */
  clear(): void;
}

/** The options of every solver. A method's own parameters sit beside them. */
export interface SolverOptions {
  /**
   * The largest residual, and the largest relative error of any one row, that counts as solved. Left out, it gives
   * way at the limit of precision.
   * @defaultValue 1e-8
   */
  readonly tolerance?: number;
  /** Most iterations, summed over the methods that `auto` tries. Each method has its own default. */
  readonly maxIterations?: number;
  /** Most evaluations of the problem's function or residual. No limit by default. */
  readonly maxEvaluations?: number;
  /** Milliseconds. No limit by default. */
  readonly timeLimit?: number;
  /** Ends the solve with status `aborted`. Only the asynchronous forms let a timer or an event fire it. */
  readonly signal?: AbortSignal;
  /**
   * Keep the residual of every iteration in `history`.
   * @defaultValue false
   */
  readonly history?: boolean;
  /** Called at the start and after each iteration. Returning `false` ends the solve with status `aborted`. */
  readonly onIteration?: (progress: Progress) => unknown;
  /** From `createWorkspace`: keeps what can be reused from one solve to the next. */
  readonly workspace?: Workspace;
}

/** What a solve cost. */
export interface Stats {
  /** Calls of the problem's function, differences included; for a problem given by matrices, residuals computed. */
  evaluations: number;
  /** Jacobians, gradients and Hessians formed. */
  jacobians: number;
  factorizations: number;
  /** Steps of inner solvers. */
  innerIterations: number;
  milliseconds: number;
  /** The methods that ran, in the order of their first start. */
  tried: string[];
}

/** What every solver returns. */
export interface Result {
  /** The solution, or else the best point seen. */
  x: Float64Array;
  /** True only if `x` passes the solver's test on the caller's own data. */
  converged: boolean;
  status: Status;
  /** What happened and, after a failure, what to try. */
  message: string;
  /** The method that produced `x`. */
  method: string;
  iterations: number;
  /** The solver's test at `x`, recomputed from the caller's data. */
  residual: number;
  stats: Stats;
  /** Present if the option `history` was set. */
  history?: HistoryEntry[];
  /** The checked proof behind `infeasible` or `unbounded`; absent after an exhaustive search. */
  certificate?: Float64Array;
}

/** The result for complex data. `onIteration` receives x as (re₀, im₀, re₁, im₁, …). */
export interface ComplexResult extends Omit<Result, 'x'> {
  x: Complex<Float64Array>;
}

/** One parameter of a method: its type, range and default. */
export interface ParameterInfo {
  readonly type: 'number' | 'integer' | 'boolean' | 'choice' | 'vector' | 'matrix';
  readonly description: string;
  readonly default?: number | boolean | string;
  /** How the value is found when there is no fixed default. */
  readonly automatic?: string;
  readonly choices?: readonly string[];
  /** A `LinearOperator` may be given in place of a choice. */
  readonly orOperator?: boolean;
  readonly atLeast?: number;
  readonly above?: number;
  readonly atMost?: number;
  readonly below?: number;
}

/** What a method is, for the command, the benchmark app and the manual. */
export interface MethodInfo {
  readonly summary: string;
  /** One iteration, in TeX. */
  readonly recurrence?: string;
  /** When it is known to converge. */
  readonly converges?: string;
  /** Author, title and year, and the DOI where it is known. */
  readonly reference?: string;
  readonly parameters: Readonly<Record<string, ParameterInfo>>;
  /** The default of the option `maxIterations`, where that is not 1000. `auto` has none. */
  readonly maxIterations?: number;
  /** Run by name, the method stops by its paper's test, on the residual alone, so that its tables can be reproduced. */
  readonly publishedTest?: boolean;
  /** For `auto`: what it tries, in turn, until a point is accepted. */
  readonly stages?: readonly StageInfo[];
}

/** One stage of `auto`, in words. */
export interface StageInfo {
  /** The method and its setting. It is empty for a group of `stages`. */
  readonly action: string;
  /** The stage is passed over unless this holds. */
  readonly when?: string;
  /** Its starts, where that is not x0. */
  readonly from?: string;
  /** The most iterations from one start. */
  readonly budget?: string;
  readonly stages?: readonly StageInfo[];
}

/** A solver's methods by id. */
export type MethodCatalog = Readonly<Record<string, MethodInfo>>;
