import { InputError } from '@orthant/core';
import { lookUp } from '@orthant/kit';
import type { CommandName, Entry } from '../campaign/types';
import { compareReport } from '../compare/report';
import { sweepReport } from '../compare/sweep-report';
import type { Measure } from '../compare/trial';
import { distinct } from '../lists';
import { peersReport } from '../peers/report';
import { reproduceReport } from '../reproduce/report';
import { scaleReport } from '../scale/report';
import type { Report } from './types';

const reporters: Readonly<Record<CommandName, (entries: never, measure: Measure) => Report>> = {
  reproduce: reproduceReport,
  compare: compareReport,
  sweep: sweepReport,
  peers: peersReport,
  scale: scaleReport,
};

/** The report on the entries of one command. It reads nothing but them, so an old log keeps its figures. */
export function reportOn(entries: readonly Entry[], measure: Measure = 'time'): Report {
  const commands = distinct(entries.map(({ task }) => task.command));
  if (commands.length === 0) throw new InputError('There are no results to report.');
  if (commands.length > 1)
    throw new InputError(`These are results of ${commands.join(' and ')}. Choose one with --command.`);
  const machines = distinct(entries.map(({ machine }) => machine)).join('; ');
  const days = distinct(entries.map(({ date }) => String(date).slice(0, 10))).sort();
  const provenance = `Measured on ${days.join(', ')} with: ${machines}.`;
  return { ...lookUp(reporters, commands[0], 'command')(entries as never, measure), provenance };
}
