import { callBack, InputError, show } from './errors';
import { firstValues } from './first-call';
import type { VectorFunction } from './types';
import { isArrayLike } from './vector-input';

/** A caller's function made safe to use: it leaves `x` alone, and returns `out` or a new vector. */
export type Evaluator = (x: Float64Array, out?: Float64Array) => Float64Array;

export function checkFunction(input: unknown, name: string): void {
  if (typeof input !== 'function') throw new InputError(`${name} must be a function, but is ${show(input)}.`);
}

function checkValues(values: unknown, name: string, length: number | undefined): ArrayLike<number> {
  if (typeof values === 'number' && (length ?? 1) === 1) return [values];
  if (!isArrayLike(values)) throw new InputError(`${name} must return an array of numbers, not ${show(values)}.`);
  if (values.length !== (length ?? values.length)) {
    throw new InputError(`${name} must return ${length} ${length === 1 ? 'value' : 'values'}, not ${values.length}.`);
  }
  if (!ArrayBuffer.isView(values)) {
    for (let i = 0; i < values.length; i++) {
      if (typeof values[i] === 'number') continue;
      throw new InputError(`${name} must return numbers, but entry ${i} is ${show(values[i])}.`);
    }
  }
  return values as ArrayLike<number>;
}

/**
 * Wraps a vector function. Without `length`, the first call fixes it. `beforeCall` runs before every call of the
 * caller's code. Values may be NaN or infinite: a method treats that as a rejected point.
 */
export function toEvaluator(input: unknown, name: string, length?: number, beforeCall?: () => void): Evaluator {
  checkFunction(input, name);
  const f = input as VectorFunction;
  let buffer: Float64Array | undefined;
  let fillsBuffer = false;
  // In `(x, k = 2) => …`, which declares one parameter, a buffer would take the place of k.
  let takesBuffer = f.length !== 1;

  const call = (x: Float64Array, target?: Float64Array): unknown => {
    beforeCall?.();
    return callBack(() => (target ? f(x.slice(), target) : (f as (x: Float64Array) => unknown)(x.slice())));
  };
  // A forgotten `return` must not pass for a zero residual. The blank -0 adds like zero, yet shows if it is untouched;
  // a second call tells a function that wrote -0 from one that wrote nothing.
  const wroteTo = (target: Float64Array, x: Float64Array): boolean => {
    if (target.some((value) => !Object.is(value, -0))) return true;
    const probe = new Float64Array(target.length).fill(NaN);
    call(x, probe);
    return probe.some((value) => value === value);
  };

  return (x, out) => {
    let values = takesBuffer ? undefined : call(x);
    takesBuffer ||= values == null;
    if (takesBuffer && length === undefined) values = firstValues((target) => call(x, target), x.length);
    else if (takesBuffer) {
      const target = (buffer ??= new Float64Array(length ?? 0)).fill(-0);
      values = call(x, target);
      if (values == null) fillsBuffer ||= wroteTo(target, x);
      if (fillsBuffer) values ??= target;
    }
    if (values == null)
      throw new InputError(`${name} must return its values or fill its second argument, but did neither.`);
    const checked = checkValues(values, name, length);
    length = checked.length;
    const result = out ?? new Float64Array(length);
    result.set(checked);
    return result;
  };
}
