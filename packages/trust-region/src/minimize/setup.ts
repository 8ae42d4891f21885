import type { Run } from '@orthant/core/internal';
import { JacobianStructure } from '@orthant/derivatives/internal';
import { Objective } from './objective';
import type { CheckedObjective } from './problem';

export function setUpObjective({ hessian }: CheckedObjective, kept?: JacobianStructure): JacobianStructure {
  return JacobianStructure.of(hessian, kept);
}

export function loadObjective(checked: CheckedObjective, run: Run, structure: JacobianStructure): Objective {
  return new Objective(checked, run, structure);
}
