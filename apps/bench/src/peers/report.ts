import { median } from 'simple-statistics';
import type { Entry } from '../campaign/types';
import { distinct, groupBy } from '../lists';
import { ratioChart } from '../report/charts';
import {
  duration,
  NONE,
  rawTimeColumns,
  rawTimeFields,
  rounded,
  scientific,
  timeColumns,
  timeFields,
} from '../report/figures';
import type { Field, Report, Section } from '../report/types';
import type { ContenderOutcome, ContenderTask } from './run';

type PeerEntry = Entry<ContenderTask, ContenderOutcome>;

interface Pairing {
  readonly ours: PeerEntry;
  readonly peer: PeerEntry;
}

/** A time counts only if the answer passed the check. */
function timeOf({ outcome }: PeerEntry): number {
  return outcome?.passed ? median(outcome.times) : Infinity;
}

function resultOf({ outcome, failure }: PeerEntry): string {
  return failure?.type ?? (outcome?.passed ? 'solved' : 'inaccurate');
}

function shownTime(entry: PeerEntry): string {
  return timeOf(entry) < Infinity ? duration(timeOf(entry)) : resultOf(entry);
}

/** Orthant beside the fastest native peer of each workload, or beside each package from npm. */
function pairings(entries: readonly PeerEntry[], group: 'native' | 'npm'): Pairing[] {
  return [...groupBy(entries, ({ task }) => task.workload).values()].flatMap((own) => {
    const ours = own.findLast(({ task }) => task.group === 'orthant');
    const peers = own.filter(({ task }) => task.group === group).sort((a, b) => timeOf(a) - timeOf(b) || 0);
    return ours ? (group === 'native' ? peers.slice(0, 1) : peers).map((peer) => ({ ours, peer })) : [];
  });
}

function pairingSection(name: string, title: string, pairs: readonly Pairing[]): Section[] {
  const ratioOf = ({ ours, peer }: Pairing): number => (timeOf(peer) < Infinity ? timeOf(ours) / timeOf(peer) : NaN);
  const meets = (pair: Pairing): boolean => ratioOf(pair) <= (pair.peer.task.target ?? 1);
  const rows = pairs.map((pair): Field[] => {
    const { ours, peer } = pair;
    const ratio = ratioOf(pair);
    const verdict = Number.isNaN(ratio) ? NONE : meets(pair) ? 'met' : 'missed';
    const times = [shownTime(ours), peer.task.contender, shownTime(peer)];
    return [ours.task.title, ...times, ratio < Infinity ? rounded(ratio) : NONE, peer.task.target ?? NONE, verdict];
  });
  const compared = pairs.filter((pair) => !Number.isNaN(ratioOf(pair)));
  const bars = compared
    .map((pair) => ({ label: `${pair.ours.task.title} (${pair.peer.task.contender})`, ratio: ratioOf(pair) }))
    .filter(({ ratio }) => ratio < Infinity);
  const wins = bars.filter(({ ratio }) => ratio < 1).length;
  const met = compared.filter(meets).length;
  const section: Section = {
    title,
    table: { columns: ['Workload', 'Orthant', 'Peer', 'Its time', 'Ratio', 'Target', 'Verdict'], rows },
    notes: [`Orthant is faster in ${wins} of ${compared.length} comparisons, and meets its target in ${met}.`],
    charts: bars.length > 0 ? [ratioChart(name, title, bars)] : [],
  };
  return pairs.length > 0 ? [section] : [];
}

function everyRun(entries: readonly PeerEntry[]): Section {
  const software = distinct(entries.flatMap(({ outcome }) => outcome?.software?.split(', ') ?? []));
  return {
    title: 'Every contender',
    table: {
      columns: ['Workload', 'Contender', 'Result', 'Checked error', ...timeColumns],
      rows: entries.map((entry) => {
        const { task, outcome } = entry;
        return [
          task.workload,
          task.contender,
          resultOf(entry),
          scientific(outcome?.error),
          ...timeFields(outcome?.times),
        ];
      }),
    },
    notes: [
      ...distinct(entries.flatMap(({ task, failure }) => (failure ? [`${task.contender}: ${failure.message}`] : []))),
      ...(software.length > 0 ? [`Software: ${software.join(', ')}.`] : []),
    ],
  };
}

export function peersReport(entries: readonly PeerEntry[]): Report {
  const rawRow = (entry: PeerEntry): Field[] => {
    const { task, outcome } = entry;
    return [task.workload, task.contender, resultOf(entry), outcome?.error ?? '', ...rawTimeFields(outcome?.times)];
  };
  return {
    title: 'Orthant beside its peers',
    sections: [
      ...pairingSection('native', 'Beside the fastest native peer', pairings(entries, 'native')),
      ...pairingSection('npm', 'Beside the packages on npm', pairings(entries, 'npm')),
      everyRun(entries),
    ],
    runs: {
      columns: ['workload', 'contender', 'result', 'checked error', ...rawTimeColumns],
      rows: entries.map(rawRow),
    },
    faulty: entries.some((entry) => entry.task.group === 'orthant' && resultOf(entry) !== 'solved'),
  };
}
