import { SparseMatrix, toDense, toSparse } from '@orthant/linalg';
import { formatReal } from '../text/numbers';
import { partsOf, type Writable } from '../writable';

export interface WriteMatrixMarketOptions {
  /** Written under the banner, as comment lines. */
  readonly comment?: string;
}

/** Walks the parts' rows together, since their patterns may differ. */
function coordinateLines(parts: SparseMatrix[]): string[] {
  const lines: string[] = [];
  const next = parts.map(() => 0);
  for (let i = 0; i < parts[0].rows; i++) {
    for (;;) {
      const columns = parts.map((A, k) => (next[k] < A.rowStart[i + 1] ? A.col[next[k]] : Infinity));
      const j = Math.min(...columns);
      if (j === Infinity) break;
      const values = parts.map((A, k) => formatReal(columns[k] === j ? A.value[next[k]++] : 0));
      lines.push([i + 1, j + 1, ...values].join(' '));
    }
  }
  return lines;
}

/** Matrix Market text that reads back to the same bits: `coordinate` for sparse data, `array` for dense. */
export function writeMatrixMarket(data: Writable, { comment }: WriteMatrixMarketOptions = {}): string {
  const parts = partsOf(data);
  const { rows, cols } = parts[0];
  const isSparse = parts.some((A) => A instanceof SparseMatrix);
  const lines = isSparse ? coordinateLines(parts.map(toSparse)) : [];
  if (!isSparse) {
    const values = parts.map((A) => toDense(A).data);
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < rows; i++) lines.push(values.map((part) => formatReal(part[i * cols + j])).join(' '));
    }
  }
  const head = [
    `%%MatrixMarket matrix ${isSparse ? 'coordinate' : 'array'} ${parts.length > 1 ? 'complex' : 'real'} general`,
    ...(comment?.split(/\r\n?|\n/).map((line) => `% ${line}`) ?? []),
    isSparse ? `${rows} ${cols} ${lines.length}` : `${rows} ${cols}`,
  ];
  return `${head.concat(lines).join('\n')}\n`;
}
