import { convergenceChart } from '@orthant/kit/plots';
import { distinct, groupBy } from '../lists';
import { profileChart, withLegend } from '../report/charts';
import { NONE, rawTimeColumns, rawTimeFields, scientific, timeColumns, timeFields } from '../report/figures';
import type { Chart, Field, Report, Section, Table } from '../report/types';
import { FALSE_SUCCESS } from '../verify/verify';
import { labelOf } from './grid';
import { performanceRatios, profileLines, shareWithin } from './profile';
import { costOf, trialVerdict, type Measure, type TrialEntry } from './trial';

const counts = ['iterations', 'evaluations', 'factorizations'] as const;

function methodOf({ task }: TrialEntry): string {
  return labelOf(task.method, task.settings);
}

/** Runs are comparable only on the same data and to the same tolerance, and a log may hold several. */
export function byProblem(entries: readonly TrialEntry[]): TrialEntry[][] {
  return [
    ...groupBy(entries, ({ task }) => JSON.stringify([task.problem, task.tolerance, task.maxIterations])).values(),
  ];
}

export function trialRuns(entries: readonly TrialEntry[]): Pick<Report, 'runs' | 'faulty'> {
  const runs: Table = {
    columns: ['problem', 'method', 'tolerance', 'result', 'checked error', ...counts, ...rawTimeColumns, 'message'],
    rows: entries.map((entry) => {
      const { task, outcome, failure } = entry;
      const figures = [
        outcome?.error ?? '',
        ...counts.map((name) => outcome?.[name] ?? ''),
        ...rawTimeFields(outcome?.times),
      ];
      return [
        task.problem.name,
        methodOf(entry),
        task.tolerance,
        trialVerdict(entry),
        ...figures,
        failure?.message ?? '',
      ];
    }),
  };
  return { runs, faulty: entries.some((entry) => trialVerdict(entry) === FALSE_SUCCESS) };
}

export function failureNotes(entries: readonly TrialEntry[]): string[] {
  return distinct(entries.flatMap(({ task, failure }) => (failure ? [`${task.method}: ${failure.message}`] : [])));
}

function convergence(entries: readonly TrialEntry[], index: number): Chart {
  const title = `Convergence on ${entries[0].task.problem.name}`;
  const curves = entries.flatMap((entry) => {
    const history = entry.outcome?.history?.map(([iteration, residual]) => ({ iteration, residual: residual ?? NaN }));
    return history ? [{ name: methodOf(entry), history }] : [];
  });
  return withLegend({ name: `convergence-${index + 1}`, title, option: convergenceChart(curves, title) });
}

function problemSection(entries: readonly TrialEntry[], index: number): Section {
  const { problem, tolerance } = entries[0].task;
  const row = (entry: TrialEntry): Field[] => [
    methodOf(entry),
    trialVerdict(entry),
    scientific(entry.outcome?.error),
    ...counts.map((name) => entry.outcome?.[name] ?? NONE),
    ...timeFields(entry.outcome?.times),
  ];
  return {
    title: `${problem.name} (${problem.kind}, tolerance ${tolerance})`,
    table: {
      columns: ['Method', 'Result', 'Checked error', 'Iterations', 'Evaluations', 'Factorizations', ...timeColumns],
      rows: entries.map(row),
    },
    notes: failureNotes(entries),
    charts: [convergence(entries, index)],
  };
}

function profileSection(problems: readonly TrialEntry[][], measure: Measure): Section {
  const methods = distinct(problems.flat().map(methodOf));
  // A count of zero is taken as one, so that every ratio exists.
  const least = measure === 'time' ? Number.MIN_VALUE : 1;
  const costs = methods.map((method) =>
    problems.map((entries) => {
      const entry = entries.findLast((one) => methodOf(one) === method);
      return entry ? Math.max(least, costOf(entry, measure)) : Infinity;
    }),
  );
  const ratios = performanceRatios(costs);
  const rows = methods.map((method, k) => [
    method,
    problems.flat().filter((entry) => methodOf(entry) === method).length,
    ...[Number.MAX_VALUE, 1, 2, 10].map((factor) => Math.round(problems.length * shareWithin(ratios[k], factor))),
  ]);
  return {
    title: `Summary by ${measure}`,
    table: { columns: ['Method', 'Problems', 'Solved', 'Best', 'Within 2× of the best', 'Within 10×'], rows },
    charts: [profileChart(measure, profileLines(methods, ratios))],
  };
}

export function compareReport(entries: readonly TrialEntry[], measure: Measure): Report {
  const problems = byProblem(entries);
  const sections = [...problems.map(problemSection), profileSection(problems, measure)];
  return { title: 'Methods compared', sections, ...trialRuns(entries) };
}
