import type { Method, Run, Steps } from '@orthant/core/internal';
import { fischerNewton, type BoxedComplementarity } from '@orthant/steps/internal';
import { startOf } from '../finish';
import { scaledForm, type Framed } from '../forms';
import { measure } from '../judge';
import { slackOf } from '../problem';
import { withEntries, type Lcp } from '../setup';
import { polishing, polishParameters, type Polished } from './pivoting/polish';
import { inRounds } from './rounds';

function* newtonSteps(lcp: Framed, run: Run): Steps {
  yield startOf(lcp, run);
  const form = scaledForm(lcp);
  const problem: BoxedComplementarity = { ...form, w: (x) => slackOf(form, x), jacobian: () => form.M };
  for (const x of fischerNewton(problem, form.fromCaller(lcp.x0), run)) yield x && measure(lcp, form.toCaller(x), run);
  return { status: 'local-minimum' };
}

export const semismoothNewton: Method<Lcp, Polished> = {
  summary: 'Newton steps with a line search on the Fischer–Burmeister form of the problem.',
  recurrence: String.raw`\Phi = x + w - \sqrt{x^2 + w^2},\quad x^+ = x - t\,\Phi'(x)^{-1}\Phi(x)`,
  converges: 'From any start if M is a P-matrix; otherwise near a regular solution.',
  reference:
    'T. De Luca, F. Facchinei and C. Kanzow, "A semismooth equation approach to the solution of nonlinear complementarity problems", 1996, doi:10.1007/BF02592192',
  parameters: polishParameters,
  patience: 30,
  iterate: (lcp, { polish }, run) =>
    inRounds(withEntries(lcp), (framed) => polishing(framed, newtonSteps(framed, run), run, polish)),
};
