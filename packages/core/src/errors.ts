/** A malformed call. The message names the argument and the place. */
export class InputError extends Error {
  override readonly name: 'InputError' = 'InputError' as const;

  /** Holds across copies of this package, such as its ESM and CommonJS builds. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'InputError';
  }
}

/** Work that is foreseen not to fit in memory. The driver turns it into a status. */
export class CapacityError extends RangeError {
  override readonly name: 'CapacityError' = 'CapacityError' as const;

  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'CapacityError';
  }
}

/** A short rendering of any value, for error messages. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return 'an array';
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'object' && value !== null) return 'an object';
  return String(value);
}
