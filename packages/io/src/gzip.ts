import { Gunzip } from 'fflate';
import type { FileContent, Source } from './source';
import { toBytes } from './text/decode';

/** What a compressed file may unpack to: a small file must not fill the memory. */
const MAX_UNPACKED_BYTES: number = 256 * 2 ** 20;
/** Deflate packs at most 1032 bytes into one, so a piece of this size overshoots the limit by 17 MB at most. */
const PIECE_BYTES: number = 2 ** 14;
const BEST_RATIO: number = 1032;
/** The header, and the trailer with the checksum and the size. */
const FRAME_BYTES: number = 18;

/** The remainders of CRC-32, which fflate does not check when it unpacks. */
const crcTable: Int32Array = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function extendCrc(crc: number, bytes: Uint8Array): number {
  let state = ~crc;
  for (let p = 0; p < bytes.length; p++) state = crcTable[(state ^ bytes[p]) & 255] ^ (state >>> 8);
  return ~state;
}

function gunzip(packed: Uint8Array, source: Source): Uint8Array {
  const damaged = (): Error => source.error('The gzip file is damaged or cut short.');
  const limit = `${MAX_UNPACKED_BYTES / 2 ** 20} MiB, the limit for gzip. Unpack it first (gunzip).`;
  if (packed.length < FRAME_BYTES) throw damaged();
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const statedSize = view.getUint32(packed.length - 4, true);
  if (statedSize > BEST_RATIO * packed.length) throw damaged();
  if (statedSize > MAX_UNPACKED_BYTES) throw source.error(`The file is cut short, or unpacks to more than ${limit}`);

  const pieces: Uint8Array[] = [];
  let size = 0;
  let crc = 0;
  let isSound = true;
  const stream = new Gunzip((piece) => {
    pieces.push(piece);
    size += piece.length;
    crc = extendCrc(crc, piece);
  });
  // Files that were joined hold several members, each with its own trailer.
  const endMember = (end: number): void => {
    isSound &&= end <= packed.length && view.getInt32(end - 8, true) === crc;
    crc = 0;
  };
  stream.onmember = endMember;
  for (let p = 0; p < packed.length; p += PIECE_BYTES) {
    try {
      stream.push(packed.subarray(p, p + PIECE_BYTES), p + PIECE_BYTES >= packed.length);
    } catch {
      throw damaged();
    }
    if (size > MAX_UNPACKED_BYTES) throw source.error(`The file unpacks to more than ${limit}`);
  }
  endMember(packed.length);
  if (!isSound) throw damaged();

  const whole = new Uint8Array(size);
  for (let k = 0, offset = 0; k < pieces.length; offset += pieces[k++].length) whole.set(pieces[k], offset);
  return whole;
}

/** The content of a file of any format, unpacked if it is compressed with gzip. */
export function unpacked(content: FileContent, source: Source): FileContent {
  if (typeof content === 'string') return content;
  const bytes = toBytes(content);
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes, source) : bytes;
}
