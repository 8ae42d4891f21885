// The first call of a function that may fill its second argument, while the number of its values is unknown.
import { limits } from './limits';

/** Calls the function with an output buffer. */
type Call = (out: Float64Array) => unknown;

/** The first buffer is at least this long, and each that proves too short is followed by one so many times longer. */
const LEAST_ROOM = 1024;
const GROWTH = 32;

/** A buffer of `blank`s, which stay visible: clearing it, which it needs not, does nothing. */
function blankBuffer(room: number, blank: number): Float64Array {
  const buffer = new Float64Array(room).fill(blank);
  const fill = (value: number, start?: number, end?: number): Float64Array =>
    value === 0 && end === undefined ? buffer : Float64Array.prototype.fill.call(buffer, value, start, end);
  return Object.defineProperty(buffer, 'fill', { value: fill });
}

function lengthWithout(buffer: Float64Array, blank: number): number {
  return buffer.findLastIndex((value) => !Object.is(value, blank)) + 1;
}

/**
 * What the function returns or, if it fills the buffer, the part that it filled. The blank −0 adds like zero, yet shows
 * where nothing was written; a second call tells an entry that was set to −0 from one that was left alone.
 */
export function firstValues(call: Call, unknowns: number): unknown {
  for (let room = LEAST_ROOM + 2 * unknowns; ; room *= GROWTH) {
    const isLast = room * GROWTH > limits.dimension;
    const buffer = blankBuffer(room, -0);
    try {
      const returned = call(buffer);
      if (returned != null && returned !== buffer) return returned;
    } catch (error) {
      // This is how `out.set` says that the buffer is too short.
      if (
        isLast ||
        !(error instanceof RangeError && /offset|too large|out of bounds|source array/i.test(error.message))
      )
        throw error;
      continue;
    }
    const written = lengthWithout(buffer, -0);
    if (written === room) {
      // A loop up to `out.length` has run past the end of its data; any other has more values than there is room for.
      if (Number.isNaN(buffer[room - 1])) return buffer.slice(0, Math.max(unknowns, lengthWithout(buffer, NaN)));
      if (!isLast) continue;
    }
    const probe = blankBuffer(room, NaN);
    call(probe);
    const length = Math.max(written, lengthWithout(probe, NaN));
    return length > 0 ? buffer.slice(0, length) : undefined;
  }
}
