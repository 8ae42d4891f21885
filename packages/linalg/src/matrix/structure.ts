import { InputError } from '@orthant/core';
import { toVector } from '@orthant/core/internal';
import { accumulate, forEachEntry, fromUnsortedRows, SparseBuilder } from './assemble';
import { allocateDense } from './convert';
import { DenseMatrix } from './dense-matrix';
import { asMatrix } from './input';
import { checkDimensions, checkEntryCount, checkShape } from './shape';
import { findEntry, SparseMatrix } from './sparse-matrix';
import type { Matrix, MatrixInput } from './types';

/** 0, 1, …, n − 1. */
export function range(n: number): Int32Array {
  const indices = new Int32Array(n);
  for (let i = 0; i < n; i++) indices[i] = i;
  return indices;
}

/** The sparse matrix with these diagonal entries. */
export function diagonalMatrix(entries: ArrayLike<number>): SparseMatrix {
  const value = entries instanceof Float64Array ? entries.slice() : toVector(entries, 'entries');
  return new SparseMatrix(value.length, value.length, range(value.length + 1), range(value.length), value);
}

/** The sparse identity of order n. */
export function identity(n: number): SparseMatrix {
  checkDimensions(n, n, 'The identity');
  return diagonalMatrix(new Float64Array(n).fill(1));
}

/** The entries on the main diagonal. */
export function diagonalOf(input: MatrixInput): Float64Array {
  const A = asMatrix(input);
  const entries = new Float64Array(Math.min(A.rows, A.cols));
  if (A instanceof DenseMatrix) {
    for (let i = 0; i < entries.length; i++) entries[i] = A.data[i * A.cols + i];
    return entries;
  }
  for (let i = 0; i < entries.length; i++) {
    const p = findEntry(A, i, i);
    if (p >= 0) entries[i] = A.value[p];
  }
  return entries;
}

/** Side of the tiles in which a dense matrix is transposed, so that reads and writes both stay in cache. */
const TILE = 16;

/** Aᵀ, in the storage of A. */
export function transpose<Same extends Matrix>(input: Same): Same;
export function transpose(input: MatrixInput): Matrix;
export function transpose(input: MatrixInput): Matrix {
  const A = asMatrix(input);
  const { rows, cols } = A;
  if (A instanceof DenseMatrix) {
    const source = A.data;
    const data = new Float64Array(rows * cols);
    for (let top = 0; top < rows; top += TILE) {
      const bottom = Math.min(rows, top + TILE);
      for (let j = 0; j < cols; j++) for (let i = top; i < bottom; i++) data[j * rows + i] = source[i * cols + j];
    }
    return new DenseMatrix(cols, rows, data);
  }
  const start = new Int32Array(cols + 1);
  for (let p = 0; p < A.col.length; p++) start[A.col[p] + 1]++;
  const next = accumulate(start).slice();
  const col = new Int32Array(A.col.length);
  const value = new Float64Array(A.col.length);
  for (let i = 0; i < rows; i++) {
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      const q = next[A.col[p]]++;
      col[q] = i;
      value[q] = A.value[p];
    }
  }
  return new SparseMatrix(cols, rows, start, col, value);
}

/** Whether |aᵢⱼ − aⱼᵢ| ≤ tolerance × max(|aᵢⱼ|, |aⱼᵢ|) everywhere. */
export function isSymmetric(input: MatrixInput, tolerance: number = 0): boolean {
  const A = asMatrix(input);
  const n = A.rows;
  if (A.cols !== n) return false;
  const close = (a: number, b: number): boolean =>
    a === b || Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b));
  if (A instanceof DenseMatrix) {
    const { data } = A;
    for (let i = 1; i < n; i++) {
      for (let p = i * n, q = i, end = p + i; p < end; p++, q += n)
        if (data[p] !== data[q] && !close(data[p], data[q])) return false;
    }
    return true;
  }
  // Going down the rows meets the mirror images of each row's upper entries in the order of their columns.
  const { rowStart, col, value } = A;
  const next = new Int32Array(n);
  for (let i = 0; i < n; i++) {
    let p = rowStart[i];
    for (; p < rowStart[i + 1] && col[p] <= i; p++) {
      const j = col[p];
      if (j === i) continue;
      let q = next[j];
      for (; q < rowStart[j + 1] && col[q] < i; q++) if (!close(value[q], 0)) return false;
      if (!close(value[p], q < rowStart[j + 1] && col[q] === i ? value[q++] : 0)) return false;
      next[j] = q;
    }
    next[i] = p;
  }
  for (let j = 0; j < n; j++) for (let q = next[j]; q < rowStart[j + 1]; q++) if (!close(value[q], 0)) return false;
  return true;
}

/** A triangular part of A. The strict parts leave out the diagonal. */
export function triangle(input: MatrixInput, part: 'lower' | 'upper' | 'strict-lower' | 'strict-upper'): Matrix {
  const A = asMatrix(input);
  if (!/^(strict-)?(lower|upper)$/.test(part)) {
    throw new InputError(`part must be 'lower', 'upper', 'strict-lower' or 'strict-upper', but is '${part}'.`);
  }
  const side = part.endsWith('lower') ? 1 : -1;
  const gap = part.startsWith('strict') ? 1 : 0;
  if (A instanceof DenseMatrix) {
    const kept = A.data.map((value, p) => (side * (Math.floor(p / A.cols) - (p % A.cols)) >= gap ? value : 0));
    return new DenseMatrix(A.rows, A.cols, kept);
  }
  const builder = new SparseBuilder(A.rows, A.cols);
  forEachEntry(A, (i, j, value) => side * (i - j) >= gap && builder.add(i, j, value));
  return builder.build();
}

function checkSelection(indices: ArrayLike<number>, size: number, name: string): void {
  for (let k = 0; k < indices.length; k++) {
    if (indices[k] >>> 0 === indices[k] && indices[k] < size) continue;
    throw new InputError(`${name}[${k}] must be a whole number from 0 to ${size - 1}, but is ${indices[k]}.`);
  }
}

/** The given rows and columns of A, in the given order. Indices may repeat. */
export function submatrix<Same extends Matrix>(input: Same, rows: ArrayLike<number>, cols: ArrayLike<number>): Same;
export function submatrix(input: MatrixInput, rows: ArrayLike<number>, cols: ArrayLike<number>): Matrix;
export function submatrix(input: MatrixInput, rows: ArrayLike<number>, cols: ArrayLike<number>): Matrix {
  const A = asMatrix(input);
  checkSelection(rows, A.rows, 'rows');
  checkSelection(cols, A.cols, 'cols');
  if (A instanceof DenseMatrix) {
    const part = allocateDense(rows.length, cols.length);
    const source = A.data;
    const target = part.data;
    for (let i = 0, p = 0; i < rows.length; i++) {
      for (let j = 0, offset = rows[i] * A.cols; j < cols.length; j++) target[p++] = source[offset + cols[j]];
    }
    return part;
  }
  // Each old column heads a list of its new places.
  const head = new Int32Array(A.cols).fill(-1);
  const link = new Int32Array(cols.length);
  for (let k = cols.length - 1; k >= 0; k--) {
    link[k] = head[cols[k]];
    head[cols[k]] = k;
  }
  const start = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) {
    for (let p = A.rowStart[rows[i]]; p < A.rowStart[rows[i] + 1]; p++) {
      for (let k = head[A.col[p]]; k >= 0; k = link[k]) start[i + 1]++;
    }
  }
  const count = accumulate(start)[rows.length];
  const col = new Int32Array(count);
  const value = new Float64Array(count);
  for (let i = 0, q = 0; i < rows.length; i++) {
    for (let p = A.rowStart[rows[i]]; p < A.rowStart[rows[i] + 1]; p++) {
      for (let k = head[A.col[p]]; k >= 0; k = link[k]) {
        col[q] = k;
        value[q++] = A.value[p];
      }
    }
  }
  return fromUnsortedRows(rows.length, cols.length, start, col, value);
}

/** A sparse matrix from rows of blocks. `null` is a zero block; every block row and column needs one matrix. */
export function blockMatrix(blocks: readonly (readonly (MatrixInput | null)[])[]): SparseMatrix {
  const grid = blocks.map((line, i) => line.map((block, j) => block && asMatrix(block, `blocks[${i}][${j}]`)));
  const heights = grid.map((line) => line.find((block) => block)?.rows);
  const widths = (grid[0] ?? []).map((_, j) => grid.find((line) => line[j])?.[j]?.cols);
  if (heights.includes(undefined) || widths.includes(undefined) || grid.some((line) => line.length !== widths.length)) {
    throw new InputError('blocks must be rectangular, with a matrix in every block row and every block column.');
  }
  const [top, left] = [heights, widths].map((sizes) => accumulate(Int32Array.of(0, ...(sizes as number[]))));
  const builder = new SparseBuilder(top[heights.length], left[widths.length]);
  grid.forEach((line, i) =>
    line.forEach((block, j) => {
      if (!block) return;
      checkShape(block, `blocks[${i}][${j}]`, top[i + 1] - top[i], left[j + 1] - left[j]);
      builder.addBlock(top[i], left[j], block);
    }),
  );
  return builder.build();
}

/** The Kronecker product A ⊗ B, in sparse storage. */
export function kronecker(left: MatrixInput, right: MatrixInput): SparseMatrix {
  const A = asMatrix(left);
  const B = asMatrix(right, 'B');
  const count = A.toTriplets().value.length * B.toTriplets().value.length;
  checkDimensions(A.rows * B.rows, A.cols * B.cols, 'The Kronecker product');
  checkEntryCount(count, 'The Kronecker product');
  const builder = new SparseBuilder(A.rows * B.rows, A.cols * B.cols, count);
  forEachEntry(A, (i, j, value) => builder.addBlock(i * B.rows, j * B.cols, B, value));
  return builder.build();
}

/** The position in the list of each number below n, or −1. */
export function inverseOf(list: Int32Array, n: number): Int32Array {
  const inverse = new Int32Array(n).fill(-1);
  for (let k = 0; k < list.length; k++) inverse[list[k]] = k;
  return inverse;
}

/** The entries of a list at the given places. */
export function gather(list: Int32Array, places: Int32Array): Int32Array {
  const picked = new Int32Array(places.length);
  for (let k = 0; k < places.length; k++) picked[k] = list[places[k]];
  return picked;
}
