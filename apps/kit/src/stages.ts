import type { StageInfo } from '@orthant/core';

function sentenceOf({ action, when, from, budget, stages }: StageInfo): string {
  const limit = budget && `at most ${budget} ${budget === '1' ? 'iteration' : 'iterations'}`;
  const terms = [from && `from ${from}`, limit].filter(Boolean).join('; ');
  const what = `${action || (when ? 'in turn' : 'In turn')}${terms && ` (${terms})`}`;
  return `${when ? `If ${when}: ` : ''}${what}${stages?.length ? ':' : ''}`;
}

/** The stages of a default as a nested, numbered list, which reads as plain text and as Markdown. */
export function describeStages(stages: readonly StageInfo[], escape: (text: string) => string = String): string[] {
  return stages.flatMap((stage, k) => {
    const number = `${k + 1}. `;
    const nested = describeStages(stage.stages ?? [], escape).map((line) => ' '.repeat(number.length) + line);
    return [number + escape(sentenceOf(stage)), ...nested];
  });
}
