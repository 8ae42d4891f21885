import type { Complex } from '@orthant/core';
import type { Matrix } from '@orthant/linalg';
import { describe, expect, test } from 'vitest';
import { readMatrix, readVector } from '../src';

const rowsOf = (content, options = {}) => (readMatrix(content, options) as Matrix).toArray();
const A = [
  [1.5, -2],
  [3, 4.25],
];
const mm = (banner, body) => `%%MatrixMarket matrix ${banner}\n${body}\n`;

describe('the same matrix', () => {
  test.each([
    '1.5,-2\r3,4.25',
    '\uFEFF1.5\t−2\r\n\r\n3\t4.25\t\r\n',
    '1,5;-2\n3;4,25\n',
    '1,5 -2\n3 4,25\n',
    '"1,5","-2"\n"3","4,25"\n',
    '1.5, -2\n3, 4.25\n',
    'sep=|\n1.5|-2\n3|4.25\n',
    '% note\n 1.5D+00 -2.0d0\n 3 .425+001\n',
    'Stiffness, N/m\n,\na,b\n1.5,-2\n3,4.25\n',
    ',0,1\n0,1.5,-2.0\n1,3.0,4.25\n',
    ',a,b\n7,1.5,-2\n9,3,4.25\n',
    '"","V1","V2"\n"1",1.5,-2\n"2",3,4.25\n',
    '"V1" "V2"\n"1" 1.5 -2\n"2" 3 4.25\n',
    '"";"V1";"V2"\n"1";1,5;-2\n"2";3;4,25\n',
    '```csv\n1.5,-2\n3,4.25\n```\n',
    'r1,1.5,-2\nr2,3,4.25\n',
    'id,a,b\n1,1.5,-2\n2,3,4.25\n',
    '"two\nlines",b\n1.5,-2\n3,4.25\n',
    ',,\n,1.5,-2\n,3,4.25\n',
    '     [,1]  [,2]\n[1,]  1.5 -2.00\n[2,]  3.0  4.25\n',
    'A =\n\n   1.5000  -2.0000\n   3.0000   4.2500\n',
    'A = [1.5 -2; 3 4.25];',
    '[1.5, -2\n 3, 4.25]',
    '[[ 1.5 -2. ]\n [ 3.  4.25]]',
    'array([[1.5, -2.],\n [3., 4.25]], dtype=float32)',
    '[\n [1.5,\n -2],\n [3, 4.25]\n]',
    '{"rows":2,"cols":2,"row":[0,0,1,1],"col":[0,1,0,1],"value":[1.5,-2,3,4.25]}',
    '# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1.5 -2\n 3 4.25\n',
    '# name: A\n# type: float matrix\n# ndims: 2\n 2 2\n1.5\n3\n-2\n4.25\n',
    '# name: A\n# type: sparse matrix\n# nnz: 4\n# rows: 2\n# columns: 2\n1 1 1.5\n2 1 3\n1 2 -2\n2 2 4.25\n',
    mm('ARRAY Real General', '2 2\n1.5\n3\n-2\n4.25'),
  ])('%j', (text) => {
    expect(rowsOf(text)).toEqual(A);
    expect(rowsOf(Buffer.from(text, 'utf16le'))).toEqual(A);
    expect(rowsOf(Buffer.from(text, 'utf16le').swap16())).toEqual(A);
  });
});

test.each([
  [
    '0,1\n1,0\n',
    [
      [0, 1],
      [1, 0],
    ],
  ],
  [
    '0,1\n1.0,2.5\n3.5,4.0\n',
    [
      [1, 2.5],
      [3.5, 4],
    ],
  ],
  [
    'My matrix\n1 2 3\n2 5 6\n3 8 9\n',
    [
      [1, 2, 3],
      [2, 5, 6],
      [3, 8, 9],
    ],
  ],
  [
    mm('coordinate pattern symmetric', '2 2 1\n2 1'),
    [
      [0, 1],
      [1, 0],
    ],
  ],
  [
    mm('coordinate integer skew-symmetric', '2 2 1\n2 1 5'),
    [
      [0, -5],
      [5, 0],
    ],
  ],
  [
    mm('array real skew-symmetric', '3 3\n1\n2\n3'),
    [
      [0, -1, -2],
      [1, 0, -3],
      [2, 3, 0],
    ],
  ],
  [
    mm('array real symmetric', '2 2\n1\n2\n3'),
    [
      [1, 2],
      [2, 3],
    ],
  ],
])('reads %j', (text, rows) => expect(rowsOf(text)).toEqual(rows));

test.each([mm('array complex hermitian', '2 2\n1 0\n2 3\n4 0'), '1,2-3i\n(2+3j),4\n'])('complex %j', (text) => {
  const { re, im } = readMatrix(text) as Complex<Matrix>;
  expect([re.toArray(), im.toArray()]).toEqual([
    [
      [1, 2],
      [2, 4],
    ],
    [
      [0, -3],
      [3, 0],
    ],
  ]);
});

test.each([
  '1.5 -2 Inf',
  'b\n1.5\n-2\ninf\n',
  '1,5\n-2\nInf\n',
  '[1] 1.5 -2\n[3] Inf\n',
  '[1.5, -2, "Infinity"]',
  ',0\n0,1.5\n1,-2.0\n2,inf\n',
])('vector %j', (text) => expect(readVector(text)).toEqual(Float64Array.of(1.5, -2, Infinity)));

test.each([
  ['1,,3\n4,5,6\n', /line 1: Column 2 is empty/],
  [',2,3\n4,5,6\n7,8,9\n', /line 1: Column 1 is empty/],
  ['1,2,\n4,5,6\n', /line 1: Column 3 is empty/],
  ['1,x,3\n4,5,6\n', /line 1: Column 2 is "x"/],
  ['x 2 3\n4 5 6\n7 8 9\n', /line 1: Column 1 is "x"/],
  ['a,b\n1,2\nx,3\ny,4\n', /line 2: .*text in other rows/],
  ['1.2.3\n4\n5\n', /line 1: .*not a number/],
  ['#N/A\n4\n5\n', /line 1: .*missing value/],
  ['NA,NA\n4,5\n', /line 1: .*missing value/],
  ['1,2,3\n4,5,6\n7,8', /line 3: .*cut short/],
  ['1.500e+00\n2.500e+00\n3.500e+00\n4.500e+00\n5.5', /line 5: .*cut short/],
  ['1,234\t2\n3\t4\n', /line 1: .*thousands/],
  ['"1,234.5",2\n3,4\n', /line 1: .*thousands/],
  ['1.234;2,5\n3;4\n', /one decimal mark/],
  ['0,1\n5,6\n7,8\n', /line 1: .*pandas/],
  ['0,5,6\n1,7,8\n', /line 1: .*row numbers/],
  ['0x10 1\n2 3\n', /line 1: .*not a number/],
  ['[[1 2 ... 3]]', /left out/],
  ['[[1,2],\n[3', /line 2: .*cut short/],
  [mm('coordinate real general', '2 2 1\n3 1 1'), /line 3: The row index/],
  [mm('coordinate real general', '2 2 1\n1 1 1\n2 2 2'), /line 4: .*goes on/],
  [mm('coordinate real general', '9 9 200000000\n1 1 1'), /line 2: .*more than the file holds/],
  [mm('array real general', '99999 99999\n1'), /line 2: .*limit/],
  [mm('coordinate real symmetric', '2 2 2\n2 1 1\n1 2 1'), /line 4: Both/],
  [Uint8Array.of(0x1f, 0x8b, 8), /gzip/],
  [Buffer.from('PK\x03\x04..arr_0.npy'), /npz/],
  [Buffer.from('PK\x03\x04..xl/workbook'), /xlsx/],
  [Buffer.from('MATLAB 5.0 MAT-file'), /\.mat/],
])('refuses %j', (content, cause) => {
  expect(() => readMatrix(content, { name: 'a.txt' })).toThrow(new RegExp(`^a.txt.*${cause.source}`));
});

test('options settle what is ambiguous', () => {
  expect(rowsOf('0,1\n5,6\n7,8\n', { header: true })).toEqual([
    [5, 6],
    [7, 8],
  ]);
  expect(rowsOf('0,5,6\n1,7,8\n', { index: true })).toEqual([
    [5, 6],
    [7, 8],
  ]);
  expect(rowsOf('1,234;2\n', { decimal: ',' })).toEqual([[1.234, 2]]);
});

test('reports a gap in a column', () => {
  const notes: string[] = [];
  readVector('1\n\n2\n', { onNote: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringMatching(/line 2: Skipped a blank/)]);
});

test('reports what it skips', () => {
  const notes: string[] = [];
  readMatrix('Title\n,a,b\n0,1,2\n1,3,4\n', { onNote: (note) => notes.push(note) });
  expect(notes.join('\n')).toMatch(/line 1: Skipped "Title".*\n.*line 2: Skipped ",a,b".*\n.*index/);
});
