import { median } from 'simple-statistics';
import type { Entry } from '../campaign/types';
import { groupBy } from '../lists';
import { growthChart, type Line } from '../report/charts';
import { mebibytes, NONE, rawTimeColumns, rawTimeFields, rounded, timeColumns, timeFields } from '../report/figures';
import type { Field, Report, Section } from '../report/types';
import { FALSE_SUCCESS, verdictOf } from '../verify/verify';
import type { EnduranceTask, Limits, ScaleTask, SizeTask } from './plan';
import type { EnduranceOutcome, SizeOutcome } from './run';

type SizeEntry = Entry<SizeTask, SizeOutcome>;
type EnduranceEntry = Entry<EnduranceTask, EnduranceOutcome>;

const costs: Readonly<Record<keyof Limits, (outcome: SizeOutcome) => number>> = {
  time: ({ times }) => median(times),
  memory: ({ peak, idle }) => Math.max(peak - idle, 2 ** 16),
};

function resultOf({ outcome, failure }: SizeEntry): string {
  return outcome ? verdictOf(outcome) : (failure?.type ?? 'error');
}

function count(value: number): string {
  return value.toLocaleString('en');
}

function lineOf(series: readonly SizeEntry[], cost: keyof Limits, unit: number = 1): Line {
  const solved = series.flatMap((entry) => (entry.outcome && resultOf(entry) === 'solved' ? [entry.outcome] : []));
  const points = solved.map((outcome) => [outcome.unknowns, costs[cost](outcome) / unit] as const);
  return { name: series[0].task.series, points: points.sort(([a], [b]) => a - b) };
}

/** Between each two sizes in turn, what ten times the unknowns multiplies the cost by. */
export function growthPerDecade(points: Line['points']): number[] {
  return points.slice(1).flatMap(([n, cost], k) => {
    const [lastN, lastCost] = points[k];
    return n > lastN ? [(cost / lastCost) ** (1 / Math.log10(n / lastN))] : [];
  });
}

function growthRow(series: readonly SizeEntry[], cost: keyof Limits): Field[] {
  const { name, points } = lineOf(series, cost);
  const factors = growthPerDecade(points);
  const limit = series[0].task.limits?.[cost];
  const met = points.length === series.length && factors.every((factor) => factor <= (limit ?? Infinity));
  const verdict = limit === undefined ? NONE : met ? 'met' : 'missed';
  return [name, cost, factors.map((factor) => rounded(factor)).join(', then ') || NONE, limit ?? NONE, verdict];
}

function growthSection(all: readonly SizeEntry[][]): Section {
  return {
    title: 'Growth per tenfold n',
    table: {
      columns: ['Series', 'Cost', 'Factor', 'Limit', 'Verdict'],
      rows: all.flatMap((series) => [growthRow(series, 'time'), growthRow(series, 'memory')]),
    },
    charts: [
      growthChart(
        'time',
        'Time against size',
        'milliseconds',
        all.map((series) => lineOf(series, 'time')),
      ),
      growthChart(
        'memory',
        'Memory against size',
        'MiB above idle',
        all.map((series) => lineOf(series, 'memory', 2 ** 20)),
      ),
    ],
  };
}

function sizeSection(entries: readonly SizeEntry[]): Section {
  const row = (entry: SizeEntry): Field[] => {
    const { task, outcome } = entry;
    const memory = outcome ? [outcome.peak, costs.memory(outcome)].map(mebibytes) : [NONE, NONE];
    return [
      task.series,
      outcome ? count(outcome.unknowns) : NONE,
      resultOf(entry),
      ...timeFields(outcome?.times),
      ...memory,
    ];
  };
  return {
    title: 'Time and peak memory',
    table: { columns: ['Series', 'n', 'Result', ...timeColumns, 'Peak MiB', 'Above idle'], rows: entries.map(row) },
    notes: entries.flatMap(({ task, failure }) => (failure ? [`${task.problem.name}: ${failure.message}`] : [])),
  };
}

function enduranceSection({ task, outcome, failure }: EnduranceEntry): Section {
  const title = `Memory over ${count(task.solves)} small solves`;
  if (!outcome) return { title, notes: [failure?.message ?? ''] };
  const { samples, passed } = outcome;
  const first = samples[0];
  const last = samples[samples.length - 1];
  const drift = rounded((last[1] - first[1]) / (last[0] - first[0]), 2);
  return {
    title,
    table: {
      columns: ['Solves', 'In use, MiB', 'Resident, MiB'],
      rows: samples.filter((_, k) => k % 3 === 0).map(([solves, ...bytes]) => [count(solves), ...bytes.map(mebibytes)]),
    },
    notes: [
      `The memory in use changes by ${drift} bytes per solve. ${passed ? 'Every' : 'Not every'} answer passes the check.`,
    ],
  };
}

export function scaleReport(entries: readonly Entry<ScaleTask>[]): Report {
  const sized = entries.filter(({ task }) => 'problem' in task) as SizeEntry[];
  const long = entries.filter(({ task }) => 'solves' in task) as EnduranceEntry[];
  const series = [...groupBy(sized, ({ task }) => task.series).values()].filter(({ length }) => length > 1);
  const rawRow = (entry: SizeEntry): Field[] => {
    const { task, outcome } = entry;
    const figures = [outcome?.unknowns, outcome?.peak, outcome?.idle].map((figure) => figure ?? '');
    return [task.series, task.problem.name, resultOf(entry), ...figures, ...rawTimeFields(outcome?.times)];
  };
  return {
    title: 'Time and memory against size',
    sections: [
      ...(sized.length > 0 ? [sizeSection(sized)] : []),
      ...(series.length > 0 ? [growthSection(series)] : []),
      ...long.map(enduranceSection),
    ],
    runs: {
      columns: ['series', 'problem', 'result', 'n', 'peak bytes', 'idle bytes', ...rawTimeColumns],
      rows: sized.map(rawRow),
    },
    faulty:
      sized.some((entry) => resultOf(entry) === FALSE_SUCCESS) || long.some(({ outcome }) => outcome?.passed === false),
  };
}
