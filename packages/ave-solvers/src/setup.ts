import { InputError } from '@orthant/core';
import { checkFields, fieldsOf } from '@orthant/core/internal';
import { identity, norm2, type Matrix } from '@orthant/linalg';
import { isMatrix, RowView, type Equations, type Operator } from '@orthant/linalg/internal';
import { dominanceOf, type Dominance } from './dominance';
import { checkEquation, type AveProblem, type CheckedEquation } from './problem';

/** A loaded equation. */
export interface Equation<Coefficient extends Operator = Operator> extends CheckedEquation<Coefficient> {
  /** What the residual is measured against: ‖b‖₂, or 1 if that is zero. */
  readonly size: number;
  /** Of an equation with entries, found once. It is exact only where the ratio is below 1. */
  dominance(): Dominance;
  /** Set if this is the `given` equation in other units, whose x is `col` times this one's. */
  readonly restates?: { readonly given: Equation; readonly row: Float64Array; readonly col: Float64Array };
}

export function loadEquation(checked: CheckedEquation): Equation {
  let found: Dominance | undefined;
  const equation: Equation = {
    ...checked,
    size: norm2(checked.b) || 1,
    dominance: () => (found ??= dominanceOf(asStored(equation), 1)),
  };
  return equation;
}

/** An equation whose entries can be read, though those of A perhaps only in the caller's order. */
export type Stored = Equation<Matrix | RowView> & Pick<Equation<Matrix>, 'B'>;

export function hasEntries(equation: Equation): equation is Stored {
  return (isMatrix(equation.A) || equation.A instanceof RowView) && (!equation.B || isMatrix(equation.B));
}

export function asStored(equation: Equation): Stored {
  if (hasEntries(equation)) return equation;
  throw new InputError(
    `The entries of ${hasEntries({ ...equation, B: undefined }) ? 'B' : 'A'} are needed here, but it is an operator. ` +
      'The methods auto, inexact-generalized-newton and inexact-modified-newton take operators.',
  );
}

/** The equation, for a method that computes with the matrices A and B. */
export function withEntries(equation: Equation): Equation<Matrix> {
  const stored = asStored(equation);
  return { ...stored, A: stored.A instanceof RowView ? stored.A.sorted() : stored.A };
}

/** The equation, for a method whose derivation leaves no room for f. */
export function withoutTerm<Same extends Equation>(equation: Same, user: string): Same {
  if (equation.f) throw new InputError(`${user} cannot take the term f.`);
  return equation;
}

/** A checked equation with entries and no f, outside a solve. */
export function toPlainEquation(problem: AveProblem, user: string): Equation<Matrix> {
  checkFields(problem, fieldsOf('ave'));
  return withoutTerm(withEntries(loadEquation(checkEquation(problem))), user);
}

/** The equation as rows with terms. Those of B|x| have the sizes of those of B x. */
export function equationsOf({ A, B, b, complex }: Equation): Equations {
  return { matrices: [A, B ?? identity(b.length)], b, complex };
}
