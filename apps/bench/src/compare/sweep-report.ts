import { distinct, groupBy } from '../lists';
import { heatMap, type Axis } from '../report/charts';
import { NONE, rounded } from '../report/figures';
import type { Field, Report, Section } from '../report/types';
import { labelOf } from './grid';
import { varying } from './plan';
import { byProblem, failureNotes, trialRuns } from './report';
import { costOf, trialVerdict, type Measure, type TrialEntry } from './trial';

function valueOf({ task }: TrialEntry, name: string): string {
  return String(task.settings[name] ?? '');
}

/** One map: the first parameter that varies runs down the rows, and the second along the columns. */
function mapSection(
  entries: readonly TrialEntry[],
  names: readonly string[],
  measure: Measure,
  index: number,
): Section {
  const [down, across] = [names[0] ?? '', names[1] ?? ''].map((name): Axis => ({
    name,
    values: distinct(entries.map((entry) => valueOf(entry, name))).sort((a, b) => +a - +b || 0),
  }));
  const grid: Field[][] = down.values.map((value) => [value, ...across.values.map(() => NONE)]);
  const cells: number[][] = [];
  for (const entry of entries) {
    const [row, column] = [down, across].map(({ name, values }) => values.indexOf(valueOf(entry, name)));
    const cost = costOf(entry, measure);
    grid[row][column + 1] = cost === Infinity ? trialVerdict(entry) : measure === 'time' ? rounded(cost) : cost;
    if (cost < Infinity) cells.push([row, column, cost]);
  }
  const best = entries.reduce((a, b) => (costOf(b, measure) < costOf(a, measure) ? b : a));
  const { problem, method, settings } = best.task;
  const fixed = Object.fromEntries(Object.entries(settings).filter(([name]) => !names.slice(0, 2).includes(name)));
  const unit = measure === 'time' ? 'milliseconds' : measure;
  const title = `${labelOf(method, fixed)} on ${problem.name}: ${unit}`;
  const finding = `Least: ${rounded(costOf(best, measure), 6)} ${unit}, with ${labelOf(method, settings)}`;
  return {
    title,
    table: {
      columns: [down.name, ...across.values.map((value) => (across.name ? `${across.name}=${value}` : unit))],
      rows: grid,
    },
    notes: [cells.length > 0 ? finding : 'No setting solves the problem.', ...failureNotes(entries)],
    charts: cells.length > 0 ? [heatMap(`sweep-${index + 1}`, title, down, across, cells)] : [],
  };
}

/** There is one map for each problem, method, and value of any parameter beyond the second. */
export function sweepReport(entries: readonly TrialEntry[], measure: Measure): Report {
  const sweeps = byProblem(entries).flatMap((own) => [...groupBy(own, ({ task }) => task.method).values()]);
  const maps = sweeps.flatMap((sweep) => {
    const names = varying(sweep.map(({ task }) => task.settings));
    const slices = groupBy(sweep, (entry) =>
      names
        .slice(2)
        .map((name) => valueOf(entry, name))
        .join(),
    );
    return [...slices.values()].map((slice) => ({ slice, names }));
  });
  const sections = maps.map(({ slice, names }, index) => mapSection(slice, names, measure, index));
  return { title: 'Parameter sweep', sections, ...trialRuns(entries) };
}
