import type { Run } from '@orthant/core/internal';
import { JacobianStructure } from '@orthant/derivatives/internal';
import { Program } from '../constrained/setup';
import { Objective } from './objective';
import type { CheckedObjective } from './problem';

/** The objective under its bounds, and if there are constraints, the program around it. */
export interface Minimization {
  readonly x0: Float64Array;
  readonly objective: Objective;
  program?: Program;
}

export function setUpObjective({ hessian }: CheckedObjective, kept?: JacobianStructure): JacobianStructure {
  return JacobianStructure.of(hessian, kept);
}

export function loadObjective(checked: CheckedObjective, run: Run, structure: JacobianStructure): Minimization {
  const objective = new Objective(checked, run, structure);
  return {
    x0: objective.x0,
    objective,
    program: checked.constraints && new Program(objective, checked.constraints, run),
  };
}

/** The program, or for a method that needs one, a program without constraints, which the judge then shares. */
export function programOf(problem: Minimization, run: Run): Program {
  return (problem.program ??= new Program(problem.objective, { groups: [], equalities: 0 }, run));
}
