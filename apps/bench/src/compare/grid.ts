import { checkParameter, InputError, type ParameterInfo } from '@orthant/core';
import { lookUp, parseSettings, parseValue, quoted, type Setting } from '@orthant/kit';

export type Settings = Readonly<Record<string, Setting>>;

/** An id, with every combination of the values given for its parameters. */
export interface Grid {
  readonly id: string;
  readonly points: readonly Settings[];
}

const MAX_POINTS = 100_000;

function checkCount(count: number, text: string): void {
  if (count > MAX_POINTS) throw new InputError(`${quoted(text)} has more than ${MAX_POINTS} points.`);
}

/** One value, or the range `from..to/step`. */
function expand(text: string): Setting[] {
  if (!text.includes('..')) return [parseValue(text)];
  const [from, to, step] = (/^(.+?)\.\.(.+)\/(.+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(step > 0 && to >= from))
    throw new InputError(`A range must read from..to/step and rise, as in 0.5..1.5/0.1, but is ${quoted(text)}.`);
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  checkCount(length, text);
  // Rounding turns 0.1 + 2 × 0.1 into 0.3, and −0.3 + 3 × 0.1 into 0.
  const decimals = Math.min(100, Math.max(0, 10 - Math.floor(Math.log10(step))));
  return Array.from({ length }, (_, k) => Number((from + k * step).toFixed(decimals)) + 0);
}

/** Reads `id:name=values:name=values`, where values are separated by commas. */
export function parseGrid(text: string): Grid {
  const [id, ...pairs] = text.split(':');
  let points: Settings[] = [{}];
  for (const [name, list] of Object.entries(parseSettings(pairs))) {
    const values = [
      ...new Set(
        String(list)
          .split(',')
          .flatMap((item) => expand(item.trim())),
      ),
    ];
    checkCount(points.length * values.length, text);
    points = points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
  }
  return { id: id.trim(), points };
}

export function checkGrid({ id, points }: Grid, parameters: Readonly<Record<string, ParameterInfo>>): void {
  for (const [name, value] of points.flatMap((point) => Object.entries(point))) {
    if (Object.keys(parameters).length === 0) throw new InputError(`${id} has no parameters, but is given ${name}.`);
    checkParameter(name, value, lookUp(parameters, name, `parameter of ${id}`));
  }
}

export function labelOf(id: string, settings: Readonly<Record<string, unknown>>): string {
  return [id, ...Object.entries(settings).map(([name, value]) => `${name}=${value}`)].join(':');
}
