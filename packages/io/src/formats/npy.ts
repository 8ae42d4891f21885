import { show } from '@orthant/core/internal';
import { DenseMatrix } from '@orthant/linalg';
import type { AnyMatrix, Source } from '../source';
import { ascii } from '../text/decode';
import { fromParts } from '../text/entries';

type Getter = (view: DataView, offset: number, little: boolean) => number | bigint;

function halfToDouble(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

const getters: Readonly<Record<string, Getter | undefined>> = {
  b1: (view, offset) => (view.getUint8(offset) ? 1 : 0),
  i1: (view, offset) => view.getInt8(offset),
  u1: (view, offset) => view.getUint8(offset),
  i2: (view, offset, little) => view.getInt16(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  i4: (view, offset, little) => view.getInt32(offset, little),
  u4: (view, offset, little) => view.getUint32(offset, little),
  i8: (view, offset, little) => view.getBigInt64(offset, little),
  u8: (view, offset, little) => view.getBigUint64(offset, little),
  f2: (view, offset, little) => halfToDouble(view.getUint16(offset, little)),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f8: (view, offset, little) => view.getFloat64(offset, little),
};

export function isNpy(bytes: Uint8Array): boolean {
  return bytes[0] === 0x93 && ascii(bytes.subarray(1, 6)) === 'NUMPY';
}

/** Reads versions 1 to 3 of NumPy's format. An array of one dimension becomes a column. */
export function readNpy(bytes: Uint8Array, source: Source): AnyMatrix {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = bytes[6];
  if (version < 1 || version > 3) throw source.error(`Version ${version} of the .npy format is unknown.`);
  const start =
    bytes.length < 12 ? Infinity : version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  if (start > bytes.length) throw source.error('The file is cut short inside its .npy header.');
  const header = ascii(bytes.subarray(version === 1 ? 10 : 12, start));
  const dtype = /['"]descr['"]:\s*(?:['"]([^'"]*)|\[)/.exec(header);
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(header)?.[1];
  const shape = /['"]shape['"]:\s*\(((?:\s*\d+L?,)*(?:\s*\d+L?)?)\s*\)/.exec(header)?.[1];
  if (!dtype || !order || shape === undefined) throw source.error('The .npy header is damaged.');

  const [, byteOrder, letter, digits] = /^([<>|=]?)([a-z])(\d+)$/.exec(dtype[1] ?? '') ?? [];
  const size = Number(digits);
  const isComplex = letter === 'c';
  const get = getters[isComplex ? `f${size / 2}` : `${letter}${size}`];
  if (!get) {
    throw source.error(
      `The dtype ${show(dtype[1] ?? 'structured')} cannot be read. Convert the array with astype(float).`,
    );
  }
  const sizes = shape.match(/\d+/g)?.map(Number) ?? [];
  if (sizes.length > 2) throw source.error(`The array has ${sizes.length} dimensions, (${shape}); a matrix has two.`);
  const [rows = 1, cols = 1] = sizes;
  source.checkSize(rows, cols, rows * cols);
  const needed = rows * cols * size;
  const held = bytes.length - start;
  if (needed !== held) {
    const question = held < needed ? 'Is it cut short?' : 'Were several arrays saved to it?';
    throw source.error(`The header announces ${needed} bytes of data, but the file holds ${held}. ${question}`);
  }

  const [down, across] = order === 'True' ? [size, rows * size] : [cols * size, size];
  const little = byteOrder !== '>';
  return fromParts(start, isComplex ? start + size / 2 : undefined, (offset) => {
    const A = new DenseMatrix(rows, cols);
    for (let i = 0, p = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        const stored = get(view, offset + i * down + j * across, little);
        const value = (A.data[p++] = Number(stored));
        if (Number.isNaN(value)) throw source.error(`Entry [${i}, ${j}] is NaN, a missing value.`);
        if (typeof stored === 'bigint' && BigInt(value) !== stored) {
          throw source.error(`Entry [${i}, ${j}] is ${stored}, which no double equals. Round it with astype(float).`);
        }
      }
    }
    return A;
  });
}
