import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { gap, list } from '../../../tooling/test/arithmetic';

const program = fileURLToPath(new URL('../dist/orthant.js', import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), 'orthant-cli-'));
cpSync(fileURLToPath(new URL('../../../examples', import.meta.url)), cwd, { recursive: true });
afterAll(() => rmSync(cwd, { recursive: true }));

const orthant = (line: string) => spawnSync(process.execPath, [program, ...line.split(' ')], { cwd, encoding: 'utf8' });
const solved = (line: string) => JSON.parse(orthant(`solve ${line} --json`).stdout);
const put = (name: string, text: string) => writeFileSync(join(cwd, name), text);
const get = (name: string) => readFileSync(join(cwd, name), 'utf8');
const AVE = 'ave --A ave/A.mtx --b ave/b.mtx';
const LCP = 'lcp --M lcp/M.csv --q lcp/q.csv';

test('the bundled examples are solved', () => {
  expect(orthant(`solve ${AVE}`)).toMatchObject({ status: 0, stdout: expect.stringMatching(/status +converged/) });
  expect(gap(solved(LCP).x, [3, 2, 1])).toBeLessThan(1e-12);
  const [volts, milliamps] = solved('diode.mjs').x;
  expect(gap([volts + milliamps, volts], [5, 0.02585 * Math.log1p(milliamps * 1e9)])).toBeLessThan(1e-7);
  const weights: number[] = solved('portfolio.json').x;
  expect(0.1 * weights[0] + 0.07 * weights[1] + 0.03 * weights[2]).toBeCloseTo(0.06, 6);
});

test('methods, parameters, lists, complex data and warm starts reach the solver', () => {
  expect(solved(`${AVE} --method sor-like --set omega=0.9 --max-iterations 2`)).toMatchObject({
    method: 'sor-like',
    iterations: 2,
  });
  expect(solved(`${LCP} --upper 1,inf,inf`).x[0]).toBe(1);
  put('z.csv', '3+4i\n');
  expect(gap(Object.values<number[]>(solved('ave --A z.csv --b=-1').x).flat(), [-0.1, 0.4 / 3])).toBeLessThan(1e-7);
  orthant(`solve ${AVE} --out first.json`);
  expect(solved(`${AVE} --x0 first.json`).iterations).toBe(0);
});

test('modules have bounds, constraints, or one unknown', () => {
  put('line.mjs', 'export const x0 = [0, 0], f = ([a, b]) => a * a + b * b, equalities = ([a, b]) => [2 - a - b];');
  expect(solved('line.mjs').multipliers.equalities[0]).toBeCloseTo(2, 5);
  expect(orthant('solve line.mjs --upper 0.5,9').stdout).toMatch(/multipliers of equalities +3/);
  put('two.mjs', 'export const x0 = [1], f = ([a]) => [(a + 0.5) * (a - 4)];');
  expect(solved('two.mjs --kind nonlinear --lower 0').x[0]).toBeCloseTo(4, 7);
  put('one.mjs', 'export const f = (x) => x * x - 2;');
  expect(orthant('solve one.mjs --lower 0 --upper 2').stdout).toMatch(/root +1.41421356237309/);
  expect(solved('one.mjs --kind scalar --x0=-1').root).toBeCloseTo(-Math.SQRT2, 14);
});

test('an MPS file is solved, summed up by its names, and changed by flags', () => {
  const columns = 'COLUMNS\n chairs gain 3 hours 3\n tables gain 5 hours 2\n';
  put('shop.mps', `NAME\nOBJSENSE MAX\nROWS\n N gain\n L hours\n${columns}RHS\n rhs hours 18\nENDATA\n`);
  expect(orthant('solve shop.mps --upper 6').stdout).toMatch(/maximize[^]*chairs +2\n +tables +6\n[^]*hours +1\n/);
  expect(solved('shop.mps --sense min --lower 1').objective).toBeCloseTo(8, 9);
});

test('the kind of a module is told from what it exports', () => {
  put('fit.mjs', 'export default { x0: [0], f: ([a]) => [a - 1, a - 3] };');
  put('bowl.mjs', 'export const x0 = [0, 0], f = ([a, b]) => (a - 1) ** 2 + (b + 2) ** 2;');
  expect(gap([...solved('fit.mjs').x, ...solved('bowl.mjs').x], [2, 1, -2])).toBeLessThan(1e-6);
});

test('an unsolved problem exits with 1 and says why', () => {
  put('half.csv', '0.5');
  expect(orthant('solve ave --A half.csv --b 1')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/infeasible[^]*No x satisfies row 0/),
  });
});

put('ragged.csv', '1,2\n3\n');
put('throws.mjs', 'export const x0 = [1, 2], f = () => { throw new Error("boom\\u001b[2J"); };');
test.each([
  ['solve ave --A missing.mtx --b 1', /missing\.mtx: there is no such file/],
  ['solve ave --A ragged.csv --b 1,2', /ragged\.csv, line \d/],
  ['solve ave --A ave/A.mtx', /b is missing/],
  ['solve ave --A ave/A.mtx --b 1,2', /b must have 144 entries/],
  [`solve ${LCP} --b 1`, /--b is no field of lcp/],
  ['solve lpc', /Did you mean 'lcp'/],
  [`solve ${AVE} --method picrad`, /Did you mean 'picard'/],
  [`solve ${AVE} --set omega`, /name=value/],
  [`solve ${AVE} --tolerance tight`, /tolerance must be a number/],
  [`solve ${AVE} --time-limit soon`, /--time-limit must be/],
  [`solve ${AVE} --out nowhere/x.csv`, /Cannot write nowhere/],
  [`solve ${AVE} --out ave/b.mtx --force`, /is an input/],
  [`solve ${AVE} --bogus`, /unknown option/],
  ['solve throws.mjs', /boom\uFFFD/],
  ['generate obstacle --set n=3', /Unknown parameter/],
])('%s exits with 2, and no stack trace', (line, message) => {
  const { status, stderr } = orthant(line);
  expect([status, /\n\s+at /.test(stderr)]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});

test('outputs are written whole, and replace a file only with --force', () => {
  put('x.csv', 'mine');
  expect([orthant(`solve ${LCP} --out x.csv`).status, get('x.csv')]).toEqual([2, 'mine']);
  put('<b>&.json', get('portfolio.json'));
  expect(orthant('solve <b>&.json --out x.csv --plot plot.svg --force').status).toBe(0);
  expect(get('x.csv').trim().split('\n')).toHaveLength(3);
  expect(get('plot.svg')).toMatch(/^<svg[^]*&lt;b&gt;&amp;\.json[^]*<\/svg>$/);
  expect(readdirSync(cwd).filter((name) => name.startsWith('x.csv'))).toEqual(['x.csv']);
});

test('generated problems can be solved, in each form', () => {
  orthant('generate murty --set n=4 --out murty.json');
  expect(solved('murty.json').x.toSorted()).toEqual([0, 0, 0, 1]);
  const hint = orthant('generate five-point --set m=3 --set diagonal=8 --set solution=alternating --out grid').stderr;
  expect(
    gap(
      solved(hint.trim().split('orthant solve ')[1]).x,
      list(9, (i) => (-1) ** (i + 1)),
    ),
  ).toBeLessThan(1e-6);
  orthant('generate rosenbrock --out valley.mjs');
  expect(gap(solved('valley.mjs').x, [1, 1])).toBeLessThan(1e-5);
});

test('analyze, methods, problems and the help say what they should', () => {
  expect(orthant(`analyze ${LCP}`).stdout).toMatch(/symmetric, positive definite[^]*exactly one solution/);
  expect(JSON.parse(orthant(`analyze ${AVE} --json`).stdout).matrices.A).toMatchObject({
    rows: 144,
    nonzeros: 5 * 144 - 48,
    symmetric: false,
  });
  // The rows (2, i) and (−i, 2) are Hermitian, with eigenvalues 1 and 3.
  put('hermitian.csv', '2,0+1i\n0-1i,2\n');
  expect(JSON.parse(orthant('analyze linear --A hermitian.csv --b 1,1 --json').stdout).matrices.A).toMatchObject({
    rows: 2,
    nonzeros: 4,
    symmetric: true,
    symmetricPart: 'positive definite',
    conditionNumber: expect.closeTo(3),
  });
  expect(orthant('methods ave gaor').stdout).toMatch(/omega: a number above 0 and below 2; default: 1/);
  expect(orthant('problems lcp').stdout).toMatch(/^obstacle/m);
  expect(orthant('solve --help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/--M --q[^]*Examples:/) });
});

test('Ctrl-C reports the best point', async () => {
  put(
    'slow.mjs',
    'export const kind = "linear", A = [[1e-9]], b = [1], options = { method: "richardson", maxIterations: Infinity, onIteration: ({ iteration }) => iteration === 5 && console.error("running") || true };',
  );
  const child = spawn(process.execPath, [program, 'solve', 'slow.mjs', '--json'], { cwd });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([1, null]);
  expect(JSON.parse(output)).toMatchObject({ status: 'aborted', x: [expect.toSatisfy((x: number) => x >= 4)] });
});
