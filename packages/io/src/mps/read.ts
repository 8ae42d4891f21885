import { InputError } from '@orthant/core';
import { show } from '@orthant/core/internal';
import { count, type Source } from '../source';
import { toProblem, type Model } from './model';
import { QuadraticTerms } from './quadratic';
import { Records } from './records';
import { Sections } from './sections';

/** Sections whose omission would change the problem. */
const unsupported: ReadonlyMap<string, string> = new Map([
  ['SOS', 'special ordered sets, which need integer variables'],
  ['SETS', 'special ordered sets, which need integer variables'],
  ['INDICATORS', 'indicator constraints, which need binary variables'],
  ['USERCUTS', 'cuts for integer variables'],
  ['QCMATRIX', 'a quadratic constraint'],
  ['CSECTION', 'a cone'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'a piecewise linear objective'],
]);
const BARE_HEADING: RegExp = /^(ROWS|LAZYCONS|COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|ENDATA)$/;
const HEADING_WITH_DATA: RegExp = /^(NAME|OBJSENSE|OBJNAME|QSECTION)$/;

/** The section that this line opens, if any. A record need not be indented, and may start with a name such as RHS. */
function headingOf({ text, words }: Records, isFirst: boolean): string | undefined {
  if (words.length > 1 && text[0] <= ' ' && !isFirst) return undefined;
  const word = words[0].toUpperCase();
  if (BARE_HEADING.test(word)) return words.length === 1 ? word : undefined;
  return HEADING_WITH_DATA.test(word) || unsupported.has(word) ? word : undefined;
}

/** Reads the records up to ENDATA. */
function readSections(records: Records, sections: Sections): void {
  const { model } = sections;
  let terms: QuadraticTerms | undefined;
  const refuseRecord = (): never => {
    throw records.expected('the heading of a section, such as ROWS');
  };
  const readers: Record<string, () => void> = {
    OBJSENSE: () => sections.sense(records.words),
    OBJNAME: () => (sections.objectiveName = records.text.trim()),
    ROWS: () => sections.row(records.fields()),
    LAZYCONS: () => sections.row(records.fields()),
    COLUMNS: () => sections.entries(records.fields()),
    RHS: () => sections.sides(records.fields(), 'rhs'),
    RANGES: () => sections.sides(records.fields(), 'range'),
    BOUNDS: () => sections.bound(records.fields()),
  };
  let readRecord: (() => void) | undefined;
  while (records.advance()) {
    const heading = headingOf(records, !readRecord);
    if (!heading) {
      (readRecord ?? refuseRecord)();
      continue;
    }
    if (heading === 'ENDATA') {
      model.P = terms?.toMatrix(model.columns, records.source);
      return;
    }
    const rest = records.text.trim().slice(heading.length).trim();
    const isOfRow = heading === 'QSECTION' && rest && rest !== model.objective?.name;
    const content = unsupported.get(isOfRow ? 'QCMATRIX' : heading);
    if (content) throw records.error(`${heading} states ${content}. Only linear and quadratic programs are read.`);
    readRecord = readers[heading] ?? refuseRecord;
    if (heading === 'NAME') model.name = rest;
    else if (heading === 'OBJSENSE' && rest) sections.sense([rest]);
    else if (heading === 'OBJNAME' && rest) sections.objectiveName = rest;
    else if (heading[0] === 'Q') {
      if (terms) throw records.error('The objective has a second quadratic section.');
      const opened = (terms = new QuadraticTerms(heading));
      readRecord = () => sections.products(records.fields(), opened);
    }
  }
  throw records.error('The file ends without ENDATA, and seems cut short.');
}

/** A negative upper bound lifts the default lower bound of zero, as in CPLEX. */
function settleBounds({ columns }: Model, { notes, source }: Records): void {
  const lifted = columns.filter(({ lower, upper }) => lower === undefined && upper < 0);
  for (const column of lifted) column.lower = -Infinity;
  if (lifted.length > 0) {
    const others = lifted.length > 1 ? `, like ${count(lifted.length - 1, 'other')},` : '';
    const remark = `The column ${show(lifted[0].name)}${others} has a negative upper bound, so its lower bound is −∞, not 0.`;
    notes.push([remark, lifted[0].boundLine]);
  }
  for (const { name, lower = 0, upper, boundLine } of columns) {
    if (lower <= upper && lower < Infinity && upper > -Infinity) continue;
    throw source.error(`No number lies between the bounds ${lower} and ${upper} of ${show(name)}.`, boundLine);
  }
}

function readModel(records: Records, text: string): Model {
  const sections = new Sections(records);
  const { model } = sections;
  // PuLP states the sense in a comment only.
  if (/^\*SENSE:Maximize/.test(text)) {
    model.sense = 'max';
    records.notes.push(['Read the comment *SENSE:Maximize as OBJSENSE MAX.', 1]);
  }
  readSections(records, sections);
  if (model.columns.length === 0) throw records.error('The file has no columns.');
  if (sections.objectiveName !== undefined && sections.objectiveName !== model.objective?.name)
    throw records.error(`OBJNAME must come before ROWS and name a row of type N: ${show(sections.objectiveName)}.`);
  settleBounds(model, records);
  const free = model.rows.filter((row) => row.type === 'N' && row !== model.objective);
  if (model.objective && free.length > 0)
    records.notes.push([
      `The objective is ${show(model.objective.name)}. Skipped ${count(free.length, 'other free row')}.`,
    ]);
  while (records.advance()) {
    if (headingOf(records, false)) throw records.error('A section follows ENDATA. A file must hold one problem.');
  }
  return model;
}

/**
 * A linear or quadratic program from MPS or QPS text. Fields are split at blanks, and if that fails, at the columns of
 * the fixed format, where names may hold blanks. If both fail, the reading that got further has found the fault.
 */
export function readMps(text: string, source: Source): Record<string, unknown> {
  let furthest: { line: number; error: InputError } | undefined;
  for (const isFixed of [false, true]) {
    const records = new Records(text, source, isFixed);
    let model: Model;
    try {
      model = readModel(records, text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || records.line > furthest.line) furthest = { line: records.line, error };
      continue;
    }
    for (const [remark, line] of records.notes) source.note(remark, line);
    return toProblem(model);
  }
  throw furthest?.error;
}
