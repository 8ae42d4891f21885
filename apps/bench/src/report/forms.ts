import { renderSvg } from '@orthant/kit/plots';
import TerminalTable from 'cli-table3';
import escapeHtml from 'escape-html';
import Papa from 'papaparse';
import { withoutControls } from '../terminal';
import { toLatex } from './latex';
import type { Chart, Field, Report, Section, Table } from './types';

export function toSvg({ option, height }: Chart): string {
  return renderSvg(option, 720, height);
}

function terminalTable({ columns, rows }: Table): string {
  const table = new TerminalTable({ head: [...columns], style: { head: [], border: [], compact: true } });
  for (const row of rows) table.push(row.map((field) => withoutControls(String(field))));
  return table.toString();
}

function toTerminal({ sections, provenance }: Report): string {
  const blocks = sections
    .filter(({ table, notes }) => table ?? notes)
    .map(({ title, table, notes = [] }) => [title, ...(table ? [terminalTable(table)] : []), ...notes].join('\n'));
  return withoutControls([...blocks, provenance ?? ''].join('\n\n'));
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
function toCsv({ runs }: Report): string {
  const data = runs.rows.map((row) => [...row]);
  return Papa.unparse({ fields: [...runs.columns], data }, { escapeFormulae: true, newline: '\n' });
}

export function markdownText(field: Field): string {
  return String(field)
    .replace(/[\\`*_[\]<>|{}&$~#]/g, '\\$&')
    .replace(/\s*[\r\n]\s*/g, ' ');
}

/** The blocks of a section below its heading. */
export function markdownBody({ table, notes = [] }: Section): string[] {
  const line = (row: readonly Field[]): string => `| ${row.map(markdownText).join(' | ')} |`;
  const lines = table ? [table.columns, table.columns.map(() => '---'), ...table.rows].map(line) : [];
  return [...(table ? [lines.join('\n')] : []), ...notes.map(markdownText)];
}

function toMarkdown({ title, provenance = '', sections }: Report): string {
  const blocks = sections.flatMap((section) => {
    const body = markdownBody(section);
    return body.length > 0 ? [`## ${markdownText(section.title)}`, ...body] : [];
  });
  return [`# ${markdownText(title)}`, markdownText(provenance), ...blocks].join('\n\n');
}

const STYLE: string = `body { font: 15px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; color: #1c2024; background: #fff }
table { border-collapse: collapse; display: block; overflow-x: auto; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.7rem; text-align: left; border-bottom: 1px solid #d8dbe0 }
figure { margin: 1rem 0 } svg { max-width: 100%; height: auto }`;

function element(tag: string, text: Field): string {
  return `<${tag}>${escapeHtml(String(text))}</${tag}>`;
}

function htmlSection({ title, table, notes = [], charts = [] }: Section): string[] {
  const line = (tag: string, row: readonly Field[]): string =>
    `<tr>${row.map((field) => element(tag, field)).join('')}</tr>`;
  return [
    element('h2', title),
    ...(table ? ['<table>', line('th', table.columns), ...table.rows.map((row) => line('td', row)), '</table>'] : []),
    ...notes.map((text) => element('p', text)),
    ...charts.map((chart) => `<figure role="img" aria-label="${escapeHtml(chart.title)}">${toSvg(chart)}</figure>`),
  ];
}

/** One file, with no script and nothing to fetch. */
function toHtml({ title, provenance = '', sections }: Report): string {
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    element('title', title),
    `<style>${STYLE}</style>`,
    element('h1', title),
    element('p', provenance),
    ...sections.flatMap(htmlSection),
    '</html>',
  ].join('\n');
}

export type FormName = 'txt' | 'csv' | 'md' | 'tex' | 'html';

/** The output forms, by file extension. */
export const forms: Readonly<Record<FormName, (report: Report) => string>> = {
  txt: toTerminal,
  csv: toCsv,
  md: toMarkdown,
  tex: toLatex,
  html: toHtml,
};
