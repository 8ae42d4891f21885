// Iterative refinement of a whole problem (after A. M. Gleixner, D. E. Steffy and K. Wolter, "Iterative refinement for
// linear programming", 2016). A method resolves only what is within ten digits or so of the largest violation. Seen
// from its last point, the large part is solved, and the next largest can be magnified to size 1.
import type { Steps } from '@orthant/core/internal';
import type { Matrix } from '@orthant/linalg';
import type { Framed } from '../forms';
import { frameAt, originOf, snapToBounds } from '../frame';
import { variableOf } from '../judge';
import { slackOf } from '../problem';
import type { Lcp } from '../setup';

/** Each round gains about ten digits, so this many reach from data of 1e30 down to 1e-20. */
const MAX_ROUNDS = 6;
/** A round that has not cut the violation to this share has failed for another cause than precision. */
const LEAST_GAIN = 1e-3;

/** Runs a method from the origin, and again from its last point for as long as that gains. */
export function* inRounds(lcp: Lcp<Matrix>, method: (framed: Framed) => Steps): Steps {
  let framed = { ...lcp, ...frameAt(lcp, originOf(lcp), true) };
  for (let round = 1; ; round++) {
    const steps = method(framed);
    let last = framed.centre;
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      if (step.value) last = variableOf(step.value);
      yield step.value;
    }
    const centre = snapToBounds(framed, last.slice(), slackOf(lcp, last));
    const next = frameAt(lcp, centre, false);
    if (round === MAX_ROUNDS || !(next.violation > 0 && next.violation <= LEAST_GAIN * framed.violation))
      return step.value;
    framed = { ...lcp, ...next, x0: centre, warm: true };
  }
}
