import { papers, type Cell, type Outcome, type Paper } from '@orthant/testproblems/published';
import type { Entry } from '../campaign/types';
import { distinct, groupBy } from '../lists';
import { NONE, rounded, scientific } from '../report/figures';
import type { Field, Report, Section } from '../report/types';
import { FALSE_SUCCESS } from '../verify/verify';
import { judge, offeredOptions, targetOf, type Agreement, type CellOutcome } from './judge';
import type { CellTask } from './run';

type CellEntry = Entry<CellTask, CellOutcome>;

const agreements: readonly Agreement[] = ['match', 'explained', 'miss', 'not run'];
const columns: readonly string[] = ['Method', 'Setting', 'Printed', 'Independent', 'Orthant', 'Agreement', 'Notes'];

const caveats: Readonly<Record<NonNullable<Cell['caveat']>, string>> = {
  'not-run': 'The independent count follows from a formula, and was not run.',
  'rounding-dependent': 'A change in the last bit of the data changes the figure.',
  'random-draws': 'The figure is a mean over random draws that cannot be repeated.',
  'reference-only':
    'Orthant does not offer the printed form. Where it has a safeguarded form, that is run, beside the independent run of the same form.',
  'complex-iterates':
    'The independent run evaluates F at complex points. Orthant takes a real function, and keeps the real part of each correction.',
};

const headings: Readonly<Record<Cell['measure'], string>> = {
  iterations: 'iterations',
  evaluations: 'evaluations, with the iterations, which are compared, in brackets',
  residual: 'the last residual',
  spectralRadius: 'spectral radius',
  x: 'the last point',
};

function figure({ measure, printed, method }: Cell, outcome: Outcome): Field {
  if (measure === 'x') return outcome.x?.map((value) => rounded(value, 5)).join(', ') ?? NONE;
  if (measure === 'residual') return scientific(outcome.residual, 3);
  if (measure === 'spectralRadius') return outcome.spectralRadius?.toFixed(5) ?? NONE;
  if (outcome.converged === false) return method === 'full-newton' ? `${outcome.iterations}, unsolved` : 'fails';
  const sweeps = printed.innerIterations === undefined ? undefined : outcome.innerIterations;
  const second = measure === 'evaluations' ? outcome.iterations : sweeps;
  return second === undefined ? (outcome[measure] ?? NONE) : `${outcome[measure]} (${second})`;
}

function settingsOf({ problem, options }: Cell): Record<string, unknown> {
  return { ...problem, ...offeredOptions(options) };
}

function describe(settings: [string, unknown][]): string {
  const shown = (value: unknown): string => String(typeof value === 'number' ? rounded(value, 4) : value);
  return settings.map(([name, value]) => (name === 'id' ? value : `${name}=${shown(value)}`)).join(' ');
}

function notesOf({ reason, caveat }: Cell): string[] {
  return [reason ?? [], caveat ?? []].flat();
}

function row({ task: { cell }, outcome, failure }: CellEntry, shared: ReadonlySet<string>): Field[] {
  return [
    cell.label ?? cell.method,
    describe(Object.entries(settingsOf(cell)).filter(([name]) => !shared.has(name))),
    figure(cell, cell.printed),
    figure(cell, targetOf(cell) ?? cell.independent),
    outcome?.verified === false ? FALSE_SUCCESS : figure(cell, outcome ?? {}),
    judge(cell, outcome),
    [...notesOf(cell), failure?.message ?? (outcome?.status === 'time-limit' ? 'time-limit' : [])].flat().join(', '),
  ];
}

function tableSection(entries: readonly CellEntry[]): Section {
  const cells = entries.map(({ task }) => task.cell);
  const [first] = cells;
  const shared = Object.entries(settingsOf(first)).filter(([name, value]) =>
    cells.every((cell) => String(settingsOf(cell)[name]) === String(value)),
  );
  const reasons: Record<string, string> = { ...(papers[first.paper] as Paper | undefined)?.reasons, ...caveats };
  const sweeps = first.printed.innerIterations === undefined ? '' : ', with the inner sweeps in brackets';
  return {
    title: `${first.paper}, ${first.table === 'text' ? 'in the text' : `table ${first.table}`}: ${headings[first.measure]}${sweeps}`,
    table: { columns, rows: entries.map((entry) => row(entry, new Set(shared.map(([name]) => name)))) },
    notes: [
      ...(shared.length > 0 ? [`In every row: ${describe(shared)}`] : []),
      ...distinct(cells.flatMap(notesOf)).map((key) => `${key}: ${reasons[key] ?? ''}`),
    ],
  };
}

/** The citation, and what was found on checking the paper. */
export function paperSection({ authors, title, year, matches, corrections, omitted }: Paper): Section {
  return { title: `${authors}, ${title} (${year})`, notes: [matches, ...corrections, omitted ?? []].flat() };
}

function tally(name: string, entries: readonly CellEntry[]): Field[] {
  const found = entries.map(({ task, outcome }) => judge(task.cell, outcome));
  const confirmed = entries.filter(({ task }) => task.cell.reproduced).length;
  return [name, entries.length, confirmed, ...agreements.map((kind) => found.filter((one) => one === kind).length)];
}

export function reproduceReport(entries: readonly CellEntry[]): Report {
  const byPaper = [...groupBy(entries, ({ task }) => task.cell.paper)];
  const sections = byPaper.flatMap(([key, own]) => {
    const tables = [...groupBy(own, ({ task }) => task.cell.table)];
    tables.sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
    const introduction = Object.hasOwn(papers, key) ? [paperSection(papers[own[0].task.cell.paper])] : [];
    return [...introduction, ...tables.map(([, table]) => tableSection(table))];
  });
  const summary: Section = {
    title: 'Summary',
    table: {
      columns: ['Paper', 'Cells', 'Printed figure confirmed', 'Match', 'Explained', 'Miss', 'Not run'],
      rows: [...byPaper.map(([key, own]) => tally(key, own)), tally('all', entries)],
    },
    notes: ['The last four columns compare Orthant with the independent run. A failure matches any failure.'],
  };
  return {
    title: 'The published tables, rerun',
    sections: [...sections, summary],
    runs: {
      columns: ['paper', 'table', ...columns.map((name) => name.toLowerCase())],
      rows: entries.map((entry) => [entry.task.cell.paper, entry.task.cell.table, ...row(entry, new Set())]),
    },
    faulty: entries.some(({ task, outcome }) => judge(task.cell, outcome) === 'miss'),
  };
}
