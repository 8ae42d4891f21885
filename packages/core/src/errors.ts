/** A malformed call. The message names the argument and the place. */
export class InputError extends Error {
  override readonly name: 'InputError' = 'InputError' as const;

  /** Holds across copies of this package, such as its ESM and CommonJS builds. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'InputError';
  }
}

const capacityBrand: symbol = /* @__PURE__ */ Symbol.for('orthant.CapacityError');

/** Work that is foreseen not to fit in memory. The driver turns it into a status. */
export class CapacityError extends RangeError {
  override readonly name: 'CapacityError' = 'CapacityError' as const;

  /** Holds across copies of this package, but not for a caller's error of the same name. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (
      value instanceof Error && (value as { brand?: symbol }).brand === capacityBrand && !thrownByCallers.has(value)
    );
  }

  protected get brand(): symbol {
    return capacityBrand;
  }
}

const thrownByCallers: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** Calls the caller's code. What it throws must reach the caller, even one of our own errors from a nested `factorize`. */
export function callBack<Value>(call: () => Value): Value {
  try {
    return call();
  } catch (error) {
    if (error instanceof CapacityError) thrownByCallers.add(error);
    throw error;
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
