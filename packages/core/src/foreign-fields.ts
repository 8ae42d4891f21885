import { InputError, show } from './errors';

/** A part of a problem, the names that it goes by, and the ways in which our solvers take it. */
interface Concept {
  readonly what: string;
  /** In lower case and without _ or -, unless the name is a single letter. */
  readonly names: string;
  /** A field that shows that a solver takes it, and how. */
  readonly ways: Readonly<Record<string, string>>;
}

const concepts: readonly Concept[] = [
  {
    what: 'bounds',
    names:
      'lower upper lb ub lo hi low high l u xl xu xmin xmax lbx ubx bounds bound lowerbound lowerbounds ' +
      'upperbound upperbounds minvalues maxvalues nonnegative nonneg',
    ways: { lower: "'lower' and 'upper'", G: 'rows of G and h' },
  },
  { what: 'equalities', names: 'aeq beq ceq eq equalities equality', ways: { equalities: 'equalities', G: 'A and b' } },
  {
    what: 'inequalities',
    names: 'G aub bub aineq bineq cineq ineq inequalities inequality lba uba rowlower rowupper',
    ways: { inequalities: 'inequalities', G: 'G and h', g: 'g and cones' },
  },
  {
    what: 'constraints',
    names: 'constraints constraint cons nonlcon subjectto cones cone',
    ways: { equalities: 'equalities and inequalities', G: 'A, b, G and h', g: 'g and cones' },
  },
  { what: 'quadratic terms', names: 'H P Q', ways: { P: 'P', Q: 'Q', hessian: 'part of f' } },
  { what: 'weights', names: 'weights weight sigma yerr variances', ways: { sigma: 'sigma' } },
  { what: 'maxima', names: 'sense maximize maximise optype objsense', ways: { sense: "sense: 'max'" } },
  { what: 'integer variables', names: 'integrality intcon integer integers ints binary binaries', ways: {} },
];

/** Beside a function, these are linear constraints, as in MATLAB's fmincon. */
const linearConstraints: Concept = {
  what: 'linear constraints',
  names: 'A b',
  ways: { equalities: 'equalities and inequalities', g: 'g and cones' },
};

/** Throws if a field that the solver does not take would change the problem. Ignoring it would solve another one. */
export function refuseForeignField(key: string, taken: readonly string[]): void {
  const name = key.length === 1 ? key : key.toLowerCase().replace(/[-_]/g, '');
  const known = taken.includes('f') ? [...concepts, linearConstraints] : concepts;
  const concept = known.find(({ names }) => names.split(' ').includes(name));
  if (!concept) return;
  const { what, ways } = concept;
  const way = Object.keys(ways).find((field) => taken.includes(field));
  const advice = way
    ? `Give ${what} as ${ways[way]}.`
    : `This solver takes no ${what}: its fields are ${taken.join(', ')}.`;
  throw new InputError(`The field ${show(key)} would change the problem, so it cannot be ignored. ${advice}`);
}
