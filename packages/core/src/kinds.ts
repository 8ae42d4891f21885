import type { Fields } from './fields';

/** The kinds of problem, one per solver, as problem files and the command name them. */
export type ProblemKind =
  | 'linear'
  | 'modified-newton'
  | 'ave'
  | 'complex-ave'
  | 'lcp'
  | 'sparsest-lcp'
  | 'simplicial-qp'
  | 'weighted-lcp'
  | 'fisher-market'
  | 'scalar'
  | 'nonlinear'
  | 'least-squares'
  | 'minimize'
  | 'socp'
  | 'cone-vi';

/** What a field holds. Entries of `bounds` may be infinite, `sense` is `'min'` or `'max'`, and `names` are strings. */
export type FieldType = 'matrix' | 'vector' | 'bounds' | 'number' | 'function' | 'sense' | 'names';

/** One kind of problem: its fields, and what tells it from a kind with the same fields. */
export interface KindInfo {
  readonly statement: string;
  readonly required: Readonly<Record<string, FieldType>>;
  readonly optional: Readonly<Record<string, FieldType>>;
  /** What f(x0) is: a number, a vector as long as x0, or a vector of any length. */
  readonly returns?: 'number' | 'square' | 'vector';
  /** The kind that the same fields mean when one of them is complex. */
  readonly ifComplex?: ProblemKind;
  /** Its fields alone mean another kind. */
  readonly neverGuessed?: boolean;
}

/** The fields of each kind of problem. Solvers, problem files and the command's flags all read this table. */
export const problemKinds: Readonly<Record<ProblemKind, KindInfo>> = {
  linear: { statement: 'A x = b', required: { A: 'matrix', b: 'vector' }, optional: { x0: 'vector' } },
  'modified-newton': {
    statement: 'F(x) = 0, where the Jacobian has a positive definite symmetric part',
    required: { f: 'function', x0: 'vector' },
    optional: { jacobian: 'function', sparsity: 'matrix' },
    neverGuessed: true,
  },
  ave: {
    statement: 'A x − B|x| + f(x) = b',
    required: { A: 'matrix', b: 'vector' },
    optional: { B: 'matrix', x0: 'vector', f: 'function', jacobian: 'function' },
    ifComplex: 'complex-ave',
  },
  'complex-ave': {
    statement: 'A x − B|x| = b, with complex data',
    required: { A: 'matrix', b: 'vector' },
    optional: { B: 'matrix', x0: 'vector' },
    neverGuessed: true,
  },
  lcp: {
    statement: 'lower ≤ x ≤ upper, complementary to w = M x + q',
    required: { M: 'matrix', q: 'vector' },
    optional: { lower: 'bounds', upper: 'bounds', x0: 'vector' },
  },
  'sparsest-lcp': {
    statement: '0 ≤ x ⟂ M x + q ≥ 0, with few nonzeros in x',
    required: { M: 'matrix', q: 'vector' },
    optional: { x0: 'vector' },
    neverGuessed: true,
  },
  'simplicial-qp': {
    statement: 'minimize ½ xᵀQ x + bᵀx over x = A y, y ≥ 0',
    required: { Q: 'matrix', b: 'vector', A: 'matrix' },
    optional: { x0: 'vector', y0: 'vector' },
  },
  'weighted-lcp': {
    statement: 'A x = b, s = Aᵀy + c, xᵢ sᵢ = weightsᵢ, x ≥ 0, s ≥ 0',
    required: { A: 'matrix', b: 'vector', weights: 'vector' },
    optional: { c: 'vector', x0: 'vector', y0: 'vector' },
  },
  'fisher-market': {
    statement: 'prices and an allocation that clear a linear Fisher market',
    required: { budgets: 'vector', utilities: 'matrix' },
    optional: { supplies: 'vector' },
  },
  scalar: {
    statement: 'f(x) = 0 for a number x',
    required: { f: 'function' },
    optional: { x0: 'number', lower: 'number', upper: 'number' },
    neverGuessed: true,
  },
  nonlinear: {
    statement: 'F(x) = 0',
    required: { f: 'function', x0: 'vector' },
    optional: { jacobian: 'function', sparsity: 'matrix', lower: 'bounds', upper: 'bounds' },
    returns: 'square',
  },
  'least-squares': {
    statement: 'minimize ½ ‖F(x)‖² over lower ≤ x ≤ upper',
    required: { f: 'function', x0: 'vector' },
    optional: { jacobian: 'function', sparsity: 'matrix', lower: 'bounds', upper: 'bounds' },
    returns: 'vector',
  },
  minimize: {
    statement: 'minimize f(x) subject to lower ≤ x ≤ upper, equalities(x) = 0 and inequalities(x) ≤ 0',
    required: { f: 'function', x0: 'vector' },
    optional: {
      gradient: 'function',
      hessian: 'function',
      lower: 'bounds',
      upper: 'bounds',
      equalities: 'function',
      inequalities: 'function',
      equalityJacobian: 'function',
      inequalityJacobian: 'function',
    },
    returns: 'number',
  },
  socp: {
    statement:
      'minimize ½ xᵀP x + cᵀx + constant subject to A x = b, h − G x in a product of cones, and lower ≤ x ≤ upper',
    required: { c: 'vector' },
    optional: {
      P: 'matrix',
      constant: 'number',
      A: 'matrix',
      b: 'vector',
      G: 'matrix',
      h: 'bounds',
      cones: 'vector',
      lower: 'bounds',
      upper: 'bounds',
      x0: 'vector',
      y0: 'vector',
      z0: 'vector',
      sense: 'sense',
      names: 'names',
      equalityNames: 'names',
      inequalityNames: 'names',
    },
  },
  'cone-vi': {
    statement: 'F(x)ᵀ(y − x) ≥ 0 for all y with −g(x, y) in a product of cones',
    required: { f: 'function', g: 'function', cones: 'vector', x0: 'vector' },
    optional: {
      jacobian: 'function',
      sparsity: 'matrix',
      gJacobian: 'function',
      gSparsity: 'matrix',
      lower: 'bounds',
      upper: 'bounds',
      project: 'function',
      multipliers0: 'vector',
    },
  },
};

/** Names do not change a problem, so to the check of its fields they are extra ones, like `name`. */
export function fieldsOf(kind: ProblemKind): Fields {
  const { required, optional } = problemKinds[kind];
  return {
    required: Object.keys(required),
    optional: Object.keys(optional).filter((key) => optional[key] !== 'names'),
  };
}
