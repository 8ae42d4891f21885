import { papers, type Cell, type Outcome, type Paper } from '@orthant/testproblems/published';
import { list, plain, table, type Page } from './markdown';

const measures: Readonly<Record<Cell['measure'], string>> = {
  iterations: 'iterations',
  evaluations: 'evaluations',
  residual: 'residual',
  spectralRadius: 'spectral radius',
  x: 'solution',
};

function shortName({ key, year }: Paper): string {
  return `${key[0].toUpperCase()}${key.slice(1, key.lastIndexOf('-'))} ${year}`;
}

function figure(outcome: Outcome, measure: Cell['measure']): string {
  if (outcome.converged === false && measure === 'iterations') return 'fails';
  const short = (value: number): string => (Number.isInteger(value) ? String(value) : value.toPrecision(4));
  return [outcome[measure] ?? []].flat().map(short).join(', ') || '–';
}

function withSettings(id: string, settings: object): string {
  const pairs = Object.entries(settings).map(
    ([name, value]) => `${name}=${typeof value === 'number' ? Number(value.toPrecision(6)) : value}`,
  );
  return `${id} <br><small>${plain(pairs.join(', '))}</small>`;
}

function agreement(cells: readonly Cell[]): string {
  return cells.length > 0 ? `${cells.filter(({ reproduced }) => reproduced).length} of ${cells.length}` : 'no tables';
}

function paperPage(paper: Paper): Page {
  const { key, authors, title, year, doi, matches, corrections, omitted, reasons, cells } = paper;
  const notesOf = ({ reason, readings }: Cell): string[] => [...(reason ? [reason] : []), ...readings];
  const notes = [...new Set(cells.flatMap(notesOf))];
  const row = (cell: Cell): string[] => {
    const { id, ...parameters } = cell.problem;
    const numbers = notesOf(cell).map((note) => notes.indexOf(note) + 1);
    return [
      figure(cell.printed, cell.measure),
      figure(cell.independent, cell.measure),
      `${cell.reproduced ? 'yes' : '**no**'} <br><small>${[numbers.length > 0 && `see ${numbers.join(', ')}`, cell.caveat?.replace('-', ' ')].filter(Boolean).join('; ')}</small>`,
      withSettings(cell.method, cell.options),
      withSettings(id, parameters),
    ];
  };
  const captionOf = (cell: Cell): string =>
    `${cell.table === 'text' ? 'In the text' : `Table ${cell.table}`}, ${measures[cell.measure]}`;
  const tables = [...new Set(cells.map(captionOf))].map((caption) => {
    const group = cells.filter((cell) => captionOf(cell) === caption);
    const body = table(['Printed', 'Rerun', 'Agree', 'Method', 'Problem'], group.map(row));
    return `::: details ${caption}: ${agreement(group)} agree\n${body}\n:::`;
  });
  return {
    name: key,
    title: shortName(paper),
    blocks: [
      `# ${shortName(paper)}`,
      `${plain(authors)}, _${plain(title)}_ (${year})${doi ? `, doi:${plain(doi)}` : ''}.`,
      '## What matches',
      plain(matches),
      ...(corrections.length > 0 ? ['## What is corrected', list(corrections.map(plain))] : []),
      ...(omitted ? ['## What is left out', plain(omitted)] : []),
      cells.length > 0 && '## The tables',
      ...tables,
      notes.map((note, k) => `${k + 1}. ${plain(reasons[note])}`).join('\n'),
    ],
  };
}

/** What reproduces, from the published cells. */
export function paperPages(): Page[] {
  const all = Object.values(papers);
  const rows = all.map((paper) => [
    `[${shortName(paper)}](./${paper.key}.md) <br><small>${plain(paper.title)}</small>`,
    agreement(paper.cells).replaceAll(' ', '&nbsp;'),
  ]);
  const overview = [
    '# What reproduces',
    `Orthant implements methods from ${all.length} papers. Their tables were rerun by an independent SciPy implementation, and ${agreement(all.flatMap(({ cells }) => cells))} printed figures agree with the rerun. Each page says what counts as agreement for that paper, what had to be corrected, and why the other figures differ.`,
    'To run a cell with Orthant, use [`prepareCell`](../packages/testproblems.md#published-results).',
    table(['Paper', 'Agree'], rows),
  ];
  return [{ name: 'index', title: 'Overview', blocks: overview }, ...all.map(paperPage)];
}
