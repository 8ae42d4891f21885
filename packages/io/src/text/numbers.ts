import { show } from '@orthant/core/internal';

/** The value of a decimal number in any usual spelling, or NaN if the text is not one or overflows. */
export function parseReal(text: string): number {
  const value = +text;
  // JavaScript also takes blank text and the prefixes 0x, 0o and 0b.
  if (value - value === 0) {
    const first = text.charCodeAt(0);
    if (first > 48 && first <= 57) return value;
    return first === 45 || /^\s*(?!0[xob])\S/i.test(text) ? value : NaN;
  }
  const plain = text.trim().replace(/[\u2212\u2013]/g, '-');
  if (/^[-+]?(inf|infinity|∞)$/i.test(plain)) return plain[0] === '-' ? -Infinity : Infinity;
  // Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
  const parts = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([-+]?\d+)|(?<=\.\d+)([-+]\d{3}))?$/i.exec(plain);
  const spelled = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : NaN;
  return Number.isFinite(spelled) ? spelled : NaN;
}

/** The parts of 1+2i, (1+2j), 2i or Octave's (1,2). */
export function parseComplex(text: string): [number, number] | undefined {
  if (text.length > 200) return undefined;
  const plain = text.replace(/\u2212/g, '-').replace(/\s*([-+])\s*/g, '$1');
  const parts = /^\((.+),(.+)\)$/.exec(plain) ?? /^\(?(?:(.*[^ed(])(?=[-+]))?([^()]+)[ij]\)?$/i.exec(plain);
  if (!parts) return undefined;
  const re = parseReal(parts[1]?.replace(/\+$/, '') ?? '0');
  const im = parseReal(parts[2]);
  return Number.isNaN(re) || Number.isNaN(im) ? undefined : [re, im];
}

export function isMissing(text: string): boolean {
  return /^([-+]?nan|na|n\/a|<na>|null|none|missing|[-?.]|#.*[!?]|#n\/a|#nv|##+)$/i.test(text);
}

/** Why `text` is not a number, as the end of a sentence. */
export function whyNotNumber(text: string): string {
  if (text === '') return 'is empty. Write 0 if the entry is zero.';
  if (isMissing(text)) return `is ${show(text)}, a missing value.`;
  if (/^(\.\.\.|…)$/.test(text)) return 'is "...": the matrix was printed with entries left out.';
  if (/^[-+]?\d{1,3}([.,'’\s]\d{2,3})*[.,'’\s]\d{3}([.,]\d+)?$/.test(text)) {
    return `is ${show(text)}, which has a thousands separator. Save the numbers without one.`;
  }
  if (/^[-+]?[\d.]+[ed][-+]?$/i.test(text)) return `is ${show(text)}, a number cut short.`;
  if (Math.abs(+text) === Infinity) return `is ${show(text)}, too large for double precision.`;
  return `is ${show(text)}, which is not a number.`;
}

/** The shortest text that reads back to the same bits. */
export function formatReal(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0.0' : String(value);
  return value > 0 ? 'Inf' : '-Inf';
}
