import { expect, test } from 'vitest';
import { checkFields } from '../src/fields';
import { fieldsOf, type ProblemKind } from '../src/kinds';

const check = (kind: ProblemKind, extra: object) => () =>
  checkFields({ ...Object.fromEntries(fieldsOf(kind).required.map((name) => [name, [1]])), ...extra }, fieldsOf(kind));

test.each<[ProblemKind, string, RegExp]>([
  ['socp', 'Aeq', /as A and b/],
  ['socp', 'b_eq', /as A and b/],
  ['socp', 'A_ub', /as G and h/],
  ['socp', 'H', /as P/],
  ['socp', 'integrality', /no integer variables/],
  ['socp', 'constraints', /A, b, G and h/],
  ['lcp', 'lb', /'lower' and 'upper'/],
  ['ave', 'upper', /no bounds: its fields are A, b, B/],
  ['linear', 'weights', /no weights/],
  ['simplicial-qp', 'P', /as Q/],
  ['cone-vi', 'G', /g and cones|'g'/],
  ['cone-vi', 'A', /g and cones/],
  ['least-squares', 'bounds', /'lower' and 'upper'/],
])('%s refuses %s, and names what it takes', (kind, field, advice) => {
  expect(check(kind, { [field]: [1] })).toThrow(advice);
});

test('metadata and empty fields stay allowed', () => {
  expect(check('socp', { name: 'diet', objective: 3, n: 2, source: 'x', Aeq: [], lb: null })).not.toThrow();
});
