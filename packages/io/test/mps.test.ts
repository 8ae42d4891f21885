import { seededRandom } from '@orthant/core/internal';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readProblem, writeMps, writeProblem } from '../src/index';

const plain = (problem: object) =>
  Object.fromEntries(
    Object.entries(problem).map(([key, value]) => [
      key,
      value?.toArray?.() ?? (ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value),
    ]),
  );
const read = (content: string | Uint8Array, notes: string[] = []) =>
  plain(readProblem(content, { name: 'p.mps', onNote: (note) => notes.push(note) }).problem);

const PLAN = `* A comment
NAME plan
OBJSENSE
  MAX
ROWS
 N profit
 L hours
 G demand
 E mix
COLUMNS
 chairs profit 3 hours 2
 chairs mix 1
 tables profit 5 demand 1.5D0 $ a remark
 tables mix -4
RHS
 rhs hours 18 demand 1
 rhs profit 7
BOUNDS
 UP bnd chairs 4
ENDATA
`;
const ending = (section: string) => PLAN.replace('ENDATA', `${section}\nENDATA`);

test('a program is read with its names, sense and constant', () => {
  expect(readProblem(PLAN).kind).toBe('socp');
  expect(read(PLAN)).toEqual({
    name: 'plan',
    sense: 'max',
    c: [3, 5],
    constant: -7,
    A: [[1, -4]],
    b: [0],
    G: [
      [2, 0],
      [0, -1.5],
    ],
    h: [18, -1],
    lower: [0, 0],
    upper: [4, Infinity],
    names: ['chairs', 'tables'],
    equalityNames: ['mix'],
    inequalityNames: ['hours', 'demand'],
  });
});

test.each<[string, string | Uint8Array]>([
  ['tabs and CRLF', PLAN.replaceAll(' ', '\t').replaceAll('\n', '\r\n')],
  ['no indentation', PLAN.replace(/^ +/gm, '')],
  ['the sense on one line', PLAN.replace('\n  MAX', ' MAXIMIZE')],
  ["PuLP's sense", `*SENSE:Maximize\n${PLAN.replace('OBJSENSE\n  MAX\n', '')}`],
  ['no names of sets', PLAN.replace(/ (rhs|bnd)/g, '')],
  ['a second set', ending(' UP other chairs 9')],
  ['OBJNAME', PLAN.replace('ROWS', 'OBJNAME\n profit\nROWS\n N other')],
  ['gzip', gzipSync(PLAN)],
  ['two members of gzip', Buffer.concat([gzipSync(PLAN.slice(0, 99)), gzipSync(PLAN.slice(99))])],
])('the same program with %s', (_, content) => expect(read(content)).toEqual(read(PLAN)));

test('names in fixed format may hold blanks', () => {
  const text =
    'NAME\nROWS\n N  COST\n L  ROW 1\nCOLUMNS\n    MY X      COST                2.   ROW 1               3.\nRHS\n              ROW 1               4.\nENDATA\n';
  expect(read(text)).toMatchObject({ names: ['MY X'], inequalityNames: ['ROW 1'], c: [2], G: [[3]], h: [4] });
  expect(() => read(text.replace('4.', '4x'))).toThrow(/line 8: The value is "4x"/);
});

test.each([
  ['hours -3', ['hours', 'hours', 'demand'], [18, -15, -1]],
  ['demand -3', ['hours', 'demand', 'demand'], [18, 4, -1]],
  ['mix 3', ['hours', 'demand', 'mix', 'mix'], [18, -1, 3, 0]],
  ['mix -3', ['hours', 'demand', 'mix', 'mix'], [18, -1, 0, 3]],
  ['hours 0', ['demand'], [-1]],
])('the range %s', (range, inequalityNames, h) =>
  expect(read(ending(`RANGES\n rng ${range}`))).toMatchObject({ inequalityNames, h }),
);

test.each([
  [' LO bnd tables -2', -2, Infinity],
  [' FX bnd tables 2', 2, 2],
  [' FR bnd tables', -Infinity, Infinity],
  [' MI tables\n UP bnd tables 1e30', -Infinity, Infinity],
  [' UP bnd tables 1\n PL bnd tables 0', 0, Infinity],
  [' UP bnd tables -1', -Infinity, -1],
  [' UP bnd tables -1\n LO bnd tables -3', -3, -1],
])('the bounds %j', (records, lower, upper) =>
  expect(read(ending(records))).toMatchObject({ lower: [0, lower], upper: [4, upper] }),
);

test.each(['QUADOBJ', 'QSECTION profit', 'QMATRIX\n tables chairs 1'])('the quadratic terms of %j', (heading) =>
  expect(read(ending(`${heading}\n chairs chairs -4\n chairs tables 1`)).P).toEqual([
    [-4, 1],
    [1, 0],
  ]),
);

test.each<[string | Uint8Array, RegExp]>([
  [PLAN.replace(' tables profit', " M 'MARKER' 'INTORG'\n tables profit"), /line 14: The column "tables" is integer/],
  [ending(' BV bnd tables'), /line 20: The column "tables" is binary/],
  [ending(' SC bnd tables 3'), /"tables" is semi-continuous/],
  [ending('SOS'), /line 20: SOS states/],
  [ending('QSECTION hours'), /quadratic constraint/],
  [ending(' LO bnd chairs 5'), /line 20: .* 5 and 4 of "chairs"/],
  [ending(' UP bnd stools 5'), /line 20: The column "stools" is not declared/],
  [ending('QMATRIX\n chairs tables 1'), /line 21: .* mirror image/],
  [ending('QUADOBJ\n chairs tables 1\n tables chairs 1'), /line 21: .* one triangle/],
  [PLAN.replace('chairs mix', 'chairs hours'), /line 12: .* two entries/],
  [PLAN.replace('RHS', ' chairs demand 1\nRHS'), /line 15: .* stand together/],
  [PLAN.replace('-4', '-4,5'), /line 14: The value is "-4,5"/],
  [PLAN.replace('ENDATA', ''), /without ENDATA/],
  [PLAN + PLAN, /line 22: A section follows ENDATA/],
  [ending('x'.repeat(20_000)), /line 20: .* the limit/],
  [gzipSync(PLAN).subarray(0, 100), /cut short/],
  [gzipSync(PLAN, { level: 0 }).map((byte) => (byte === 56 ? 57 : byte)), /gzip file is damaged/],
  [Buffer.concat([gzipSync(Buffer.alloc(2 ** 19), { level: 0 }), Buffer.of(0, 0, 0, 17)]), /more than 256 MiB/],
])('a faulty file is refused with its place: %#', (content, message) => expect(() => read(content)).toThrow(message));

test('a mangled file is read or refused, and never crashes', () => {
  const draw = seededRandom(7);
  for (let k = 0; k < 1000; k++) {
    const [at, from] = [0, 1].map(() => Math.floor(draw() * PLAN.length));
    try {
      expect(
        read(PLAN.slice(0, at) + PLAN.slice(from, from + 6 * draw()) + PLAN.slice(at + 6 * draw())).c,
      ).not.toContain(NaN);
    } catch (error) {
      expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(/^p\.mps, line \d+/) });
    }
  }
});

test('a program survives MPS and JSON', () => {
  const problem = {
    ...read(ending('QUADOBJ\n chairs tables 0.1')),
    c: [1 / 3, 0],
    h: [Infinity, 1e-300],
    lower: [-Infinity, 0.1],
    upper: [-2, 0.1],
  };
  expect(read(writeMps(problem))).toEqual(problem);
  expect(read(writeProblem(problem))).toEqual(problem);
  expect(read(writeMps({ c: [1, 2, 3], names: ['a b', 'a_b', '*'] }))).toMatchObject({
    names: ['a_b', 'a_b_2', '_'],
    lower: [-Infinity, -Infinity, -Infinity],
  });
  expect(() => writeMps({ c: [1], G: [[1], [1]], h: [1, 1], cones: [2] })).toThrow(/cone/);
  expect(() => writeMps({ c: [1], upper: 1e25 })).toThrow(/upper\[0]/);
});

test('in JSON, one number bounds all, and other names stay metadata', () => {
  const problem = { name: 'p', dense: true, c: [1, 2], lower: 0, names: { x: 'a' } };
  expect(read(JSON.stringify(problem))).toEqual(problem);
  expect(readProblem('{"A": [[1]], "b": [1], "B": [[1]], "names": ["a"], "equalityNames": ["e"]}').kind).toBe('ave');
});
