import { expect, test } from 'vitest';
import { describeStages } from '../src/stages';

test('stages read as a nested list', () => {
  const inner = [
    { action: 'lemke, with seed 1', budget: '200 + 10 n' },
    { action: 'polish', budget: '1' },
  ];
  const stages = [
    { action: 'newton', when: '|M| is small', from: 'the best point so far', budget: '30' },
    { action: '', when: 'M is dense', stages: inner },
  ];
  expect(describeStages(stages, (text) => text.replaceAll('|', '\\|'))).toEqual([
    '1. If \\|M\\| is small: newton (from the best point so far; at most 30 iterations)',
    '2. If M is dense: in turn:',
    '   1. lemke, with seed 1 (at most 200 + 10 n iterations)',
    '   2. polish (at most 1 iteration)',
  ]);
});

test('a nested list starts under the text of its item, as Markdown needs', () => {
  const stages = Array.from({ length: 10 }, () => ({ action: '', stages: [{ action: 'a' }] }));
  expect(describeStages(stages).slice(-2)).toEqual(['10. In turn:', '    1. a']);
});
