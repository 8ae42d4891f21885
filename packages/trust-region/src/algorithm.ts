import type { MethodInfo } from '@orthant/core';
import {
  fraction,
  type Ending,
  type NoParameters,
  type Parameter,
  type ParameterTable,
  type Run,
} from '@orthant/core/internal';

/** A method at work. It yields its start and then each new point; `undefined` lets the driver check the clock. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a method may simply run out
export type Path<Point> = Generator<Point | undefined, Ending | void, void>;

/** A method that can start anywhere, and knows nothing of the convergence test. */
export interface Algorithm<Problem, Point, Parameters = NoParameters> extends Omit<MethodInfo, 'parameters'> {
  readonly parameters: ParameterTable<Parameters>;
  path(problem: Problem, start: Point, parameters: Parameters, run: Run): Path<Point>;
}

export const nonFiniteDerivative: Ending = {
  status: 'non-finite',
  message: 'A derivative is NaN or infinite.',
  advice: 'Start inside the domain of f, and check any derivative that you give.',
};

export const noFiniteStart: Ending = {
  status: 'non-finite',
  message: 'f is not finite at x0, nor at any other start tried.',
};

/** The parameter of every line search. */
export const armijo: Parameter<number> = fraction(
  1e-4,
  'The share of the first-order decrease that a step must achieve.',
);
