import { readFileSync } from 'node:fs';
import { InputError, type Complex } from '@orthant/core';
import { DenseMatrix, toSparse, type Matrix } from '@orthant/linalg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  readMatrix,
  readProblem,
  readResult,
  readVector,
  writeDelimited,
  writeMatrixMarket,
  writeProblem,
  writeResult,
} from '../src';

type Opened = { kind: string; problem: Record<string, Matrix & Float64Array> };

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const settings = { seed: 7, numRuns: 1000 };
const entry = fc.oneof(
  fc.double({ noNaN: true }),
  fc.integer({ min: 0, max: 2 }),
  fc.constantFrom(-0, 1.234, Infinity),
);
const matrices = (entries) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 1, max: 4 }),
      fc.array<number>(entries, { minLength: 16, maxLength: 16 }),
    )
    .map(([m, n, values]) => new DenseMatrix(m, n, Float64Array.from(values.slice(0, m * n))));
const delimiters = fc.constantFrom(',', ';', '\t', ' ', '|');

test.each(['f8', 'f2', 'f4-big-fortran', 'i8-big', 'u1', 'c8'])(
  "reads NumPy's %s, and refuses every truncation",
  (name) => {
    const bytes = fixture(`${name}.npy`);
    const A = readMatrix(bytes) as Matrix & Complex<Matrix>;
    expect((A.re ?? A).toArray()).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    if (name === 'c8') expect(A.im.get(1, 2)).toBe(-6);
    for (let end = 0; end < bytes.length; end++) expect(() => readMatrix(bytes.subarray(0, end))).toThrow(InputError);
  },
);

test('matrices and vectors read back to the same bits', () => {
  fc.assert(
    fc.property(matrices(fc.oneof(entry, fc.nat(2))), delimiters, (A, delimiter) => {
      const complex = { re: A, im: new DenseMatrix(A.rows, A.cols, A.data.slice().reverse()) };
      for (const data of [A, complex]) {
        expect(readMatrix(writeDelimited(data, { delimiter }))).toEqual(data);
        expect(readMatrix(writeMatrixMarket(data))).toEqual(data);
      }
      expect(readMatrix(writeMatrixMarket(toSparse(A)))).toEqual(toSparse(A));
      expect(readVector(writeDelimited(A.data, { delimiter }))).toEqual(A.data);
      const problem = { M: A, q: A.data, lower: A.data, name: 'NaN', extra: { at: [NaN, -Infinity] } };
      expect(readProblem(writeProblem(problem))).toEqual({ kind: 'lcp', problem });
    }),
    settings,
  );
});

test('a mangled file is read or refused by name, and never crashes', () => {
  const writers = fc.constantFrom<(A: DenseMatrix) => string>(
    writeDelimited,
    writeMatrixMarket,
    (A) => writeMatrixMarket(toSparse(A)),
    JSON.stringify,
    (M) => writeProblem({ M, q: [1] }),
  );
  fc.assert(
    fc.property(
      matrices(entry),
      writers,
      fc.nat(),
      fc.nat(9),
      fc.string({ unit: fc.constantFrom(...'019,;. \n"[]{}-ex#'), maxLength: 3 }),
      (A, write, place, cut, patch) => {
        const text = write(A);
        const at = place % text.length;
        for (const read of [readMatrix, readVector, readProblem, readResult]) {
          try {
            read(text.slice(0, at) + patch + text.slice(at + cut), { name: 'f' });
          } catch (error) {
            expect(String(error)).toMatch(/^InputError: f[,:]/);
          }
        }
      },
    ),
    settings,
  );
});

test('one damaged cell in a table is never passed over', () => {
  const tables = matrices(fc.integer({ min: 3, max: 99 })).filter((A) => A.rows > 1 && A.cols > 1);
  fc.assert(
    fc.property(
      tables,
      delimiters,
      fc.nat(),
      fc.constantFrom('', 'x', 'NaN', '#REF!', '1.2.3'),
      (A, delimiter, place, damage) => {
        const rows: unknown[][] = A.toArray();
        rows[place % A.rows][(place >> 4) % A.cols] = damage;
        expect(() => readMatrix(`${rows.map((row) => row.join(delimiter)).join('\n')}\n`)).toThrow(/line \d/);
      },
    ),
    settings,
  );
});

test('format 1 keeps opening', () => {
  const { kind, problem } = readProblem(fixture('problem-format-1.json')) as Opened;
  expect([kind, problem.name, problem.M.toArray(), [...problem.lower]]).toEqual([
    'lcp',
    'two contacts',
    [
      [2, 0],
      [0, 3],
    ],
    [0, -Infinity],
  ]);
  const result = readResult(fixture('result-format-1.json'));
  expect(result).toMatchObject({ x: Float64Array.of(0.5, NaN), residual: Infinity, w: Float64Array.of(0, 1) });
  expect(result.allocation).toBeInstanceOf(DenseMatrix);
  expect(readResult(writeResult(result))).toEqual(result);
  expect(JSON.parse(writeResult(result)).x).toEqual([0.5, 'NaN']);
});

test('opens what Python, MATLAB and R write', () => {
  const open = (text, options = {}) => readProblem(text, options) as Opened;
  expect([...open('{"M":2,"q":-1,"upper":[Infinity]}').problem.upper]).toEqual([Infinity]);
  expect([...open('{"M":2,"q":-1,"lower":[null]}').problem.lower]).toEqual([-Infinity]);
  expect(open('{"c":[1,1],"A":[1,2],"b":3}').problem.A.toArray()).toEqual([[1, 2]]);
  expect(open('{"format":[1],"kind":["socp"],"c":[1],"constant":[2],"P":{}}').problem).toMatchObject({
    constant: 2,
    P: null,
  });
  expect(open('{"A":{"re":1,"im":2},"B":1,"b":1}').kind).toBe('complex-ave');
  expect(open('{"kind":"linear","A":1,"b":1}', { kind: 'ave' }).kind).toBe('ave');
});

test.each([
  ['{"A":1,"b":1}', /"linear".* or "ave"/],
  ['{"format":2}', /format 2.*Update/],
  ['{"M":1,\n"q":1 2}', /line 2: Invalid JSON/],
  ['{"M":1,\n"q":[null]}', /line 2: q\[0] must be a number/],
  ['{"M":1,"M":2}', /twice/],
  ['{"M":1}', /needs the field q/],
  ['{"M":1,"q":1,"Lower":0}', /Did you mean 'lower'/],
  ['{"kind":"minimize"}', /function/],
])('refuses the problem %j', (text, cause) => expect(() => readProblem(text)).toThrow(cause));
