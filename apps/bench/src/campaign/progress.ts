import { Presets, SingleBar } from 'cli-progress';
import { withoutControls } from '../terminal';

export interface ProgressBar {
  start(label: string): void;
  finish(): void;
  stop(): void;
}

/** A bar on a terminal, and elsewhere a line every ten seconds. */
export function progressBar(total: number): ProgressBar {
  const bar = new SingleBar(
    {
      format: '{bar} {value}/{total}  {duration_formatted}  {label}',
      barsize: 20,
      clearOnComplete: true,
      linewrap: true,
      noTTYOutput: true,
      notTTYSchedule: 10_000,
    },
    Presets.legacy,
  );
  bar.start(total, 0, { label: '' });
  return {
    start: (label) => bar.update({ label: withoutControls(label) }),
    finish: () => bar.increment(),
    stop: () => bar.stop(),
  };
}
