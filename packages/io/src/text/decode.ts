import { InputError } from '@orthant/core';
import { show } from '@orthant/core/internal';
import type { FileContent, Source } from '../source';
import { lineAt } from './lines';

/** Just below the longest string that V8 can hold. */
const MAX_TEXT_BYTES: number = 500 * 2 ** 20;

const RESAVE: string = 'Save the matrix as CSV, Matrix Market or .npy.';

/** First bytes, in hexadecimal, of files that are often mistaken for readable ones. */
const signatures: readonly (readonly [string, string])[] = [
  ['1f8b', 'compressed with gzip. Unpack it first (gunzip).'],
  ['425a68', 'compressed with bzip2. Unpack it first (bunzip2).'],
  ['fd377a585a', 'compressed with xz. Unpack it first (unxz).'],
  ['28b52ffd', 'compressed with Zstandard. Unpack it first (unzstd).'],
  ['d0cf11e0', 'an Excel workbook (.xls). Save the sheet as CSV.'],
  ['89484446', `an HDF5 file. ${RESAVE}`],
  ['255044462d', `a PDF document. ${RESAVE}`],
  ['934e554d5059', 'a NumPy array (.npy), where text was expected.'],
];

export function toBytes(content: Exclude<FileContent, string>): Uint8Array {
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (Object.prototype.toString.call(content) === '[object ArrayBuffer]') return new Uint8Array(content);
  throw new InputError(`The content must be a file's text or bytes, but is ${show(content)}.`);
}

export function ascii(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

function describeBinary(bytes: Uint8Array): string | undefined {
  const head = ascii(bytes.subarray(0, 4096));
  if (/^MATLAB \d\.\d MAT-file/.test(head)) return 'a MATLAB .mat file. Export the matrix with writematrix.';
  if (head.startsWith('Octave-1-')) return "in Octave's binary format. Write it with save -text.";
  if (head.startsWith('PK') && bytes[2] < 8) {
    const names = head + ascii(bytes.subarray(-4096));
    if (names.includes('.npy')) return 'a NumPy .npz archive. Unzip it, or write one array with numpy.save.';
    if (/xl\/|\[Content_Types]/.test(names)) return 'an Excel workbook (.xlsx). Save the sheet as CSV.';
    if (names.includes('opendocument')) return 'an OpenDocument spreadsheet (.ods). Save the sheet as CSV.';
    return 'a zip archive. Unpack it first.';
  }
  const hex = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return signatures.find(([start]) => hex.startsWith(start))?.[1];
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  head.forEach((byte, k) => (zeros[k % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 16) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeBytes(bytes: Uint8Array, source: Source): string {
  const binary = describeBinary(bytes);
  if (binary) throw source.error(`The file is ${binary}`);
  if (bytes.length > MAX_TEXT_BYTES) {
    throw source.error(`The file has ${bytes.length} bytes; the limit for text is ${MAX_TEXT_BYTES}.`);
  }
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf-8' && (bytes[2] | bytes[3]) * (bytes[0] | bytes[1]) === 0 && bytes.length > 3) {
    throw source.error('The file is in UTF-32, or is not text. Save it as UTF-8.');
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw source.error('The file is UTF-16 text that is damaged or cut short.');
    source.note('The text is not UTF-8, and was read as Windows-1252.');
    return ascii(bytes);
  }
}

/** The file's text, without a byte-order mark and with every line end a line feed. */
export function decode(content: FileContent, source: Source): string {
  let text = typeof content === 'string' ? content : decodeBytes(toBytes(content), source);
  text = text.replace(/^\uFEFF+/, '');
  if (text.includes('\r')) text = text.replace(/\r{1,2}\n|\r/g, '\n');
  // Text pasted from Markdown keeps its fence.
  if (/^\s*```/.test(text)) text = text.replace(/^ *```\w* *$/gm, '');
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  // eslint-disable-next-line no-control-regex -- control characters are what marks binary data
  const control = text.search(/[\x00-\x08\x0e-\x1f]/);
  if (control >= 0) {
    const advice = typeof content === 'string' ? 'Pass the bytes of the file, not a string.' : RESAVE;
    throw source.error(`The file holds binary data, or is damaged. ${advice}`, lineAt(text, control));
  }
  if (!/\S/.test(text)) throw source.error('The file is empty.');
  return text;
}
