// Nothing is set up ahead: the factorizations keep their orderings and analyses in the run's structure.
import { InputError } from '@orthant/core';
import { isMatrix, loadSystem, type LinearSystem } from '@orthant/linalg/internal';
import type { Operand } from '../sweeper';
import type { CheckedLinear } from './problem';

/** A system of the Krylov solver, which may be the real form of a complex one. */
export type System = LinearSystem;

export function loadLinear(checked: CheckedLinear): System {
  return loadSystem(checked);
}

export function operandOf({ A, complex = false }: System): Operand {
  if (!isMatrix(A))
    throw new InputError('This method needs the entries of A, but A is an operator. Use a Krylov method.');
  return { A, complex };
}
