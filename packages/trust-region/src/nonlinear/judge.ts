import type { Candidate, Verdict } from '@orthant/core/internal';
import type { RootSystem } from './system';

export function judgeRoot(system: RootSystem, { x }: Candidate): Verdict<object> {
  return system.test.verdict(system.at(x.slice()));
}
