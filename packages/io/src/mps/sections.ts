// What each record of an MPS file adds to the model.
import { show } from '@orthant/core/internal';
import type { Column, Model, Row } from './model';
import type { QuadraticTerms } from './quadratic';
import type { Records } from './records';

/** Just below the most keys that a Map can hold. */
const MAX_NAMES: number = 16_000_000;
const CONTINUOUS_ONLY: string = 'Only continuous variables can be solved for.';
const discreteBounds: ReadonlyMap<string, string> = new Map([
  ['BV', 'binary'],
  ['LI', 'integer'],
  ['UI', 'integer'],
  ['SC', 'semi-continuous'],
  ['SI', 'semi-integer'],
]);

export class Sections {
  readonly model: Model = { sense: 'min', rows: [], columns: [], entryRows: [], entryValues: [] };
  /** From OBJNAME. Without it, the first free row is the objective. */
  objectiveName?: string;
  private readonly rowIndex: Map<string, number> = new Map();
  private readonly columnIndex: Map<string, number> = new Map();
  /** For RHS, RANGES and BOUNDS: the set that is read, and whether another has been met. */
  private readonly sets: Map<string, { readonly name: string; hasRival: boolean }> = new Map();
  private isInteger: boolean = false;

  constructor(private readonly records: Records) {}

  sense([word, ...rest]: string[]): void {
    if (rest.length > 0 || !/^(MAX|MIN)(IMI[SZ]E)?$/i.test(word)) throw this.records.expected('MAX or MIN');
    this.model.sense = /^MAX/i.test(word) ? 'max' : 'min';
  }

  row(fields: string[]): void {
    const { records, model } = this;
    const type = fields[0].toUpperCase();
    const name = fields[1];
    if (this.lengthOf(fields) !== 2 || !/^[NELG]$/.test(type))
      throw records.expected("a type (N, E, L or G) and a row's name");
    if (this.rowIndex.has(name)) throw records.error(`The row ${show(name)} is declared twice.`);
    const row = { name, type, lastColumn: -1 };
    this.declare(this.rowIndex, name, 'rows');
    model.rows.push(row);
    if (type === 'N' && name === (this.objectiveName ?? name)) model.objective ??= row;
  }

  entries(fields: string[]): void {
    const { records, model } = this;
    if (fields.length === 3 && /^'MARKER'$/i.test(fields[1])) return this.marker(fields[2]);
    const length = this.lengthOf(fields);
    if (length !== 3 && length !== 5) throw records.expected('a column, and one or two pairs of a row and a value');
    if (fields[0] !== model.columns.at(-1)?.name) this.startColumn(fields[0]);
    for (let k = 1; k < length; k += 2) {
      const i = this.find(this.rowIndex, fields[k], 'row');
      if (model.rows[i].lastColumn === model.columns.length - 1)
        throw records.error(`The column ${show(fields[0])} has two entries in the row ${show(fields[k])}.`);
      model.rows[i].lastColumn = model.columns.length - 1;
      model.entryRows.push(i);
      model.entryValues.push(records.coefficient(fields[k + 1]));
    }
  }

  /** A record of RHS or RANGES. The name of its set may be left out. */
  sides(fields: string[], key: 'rhs' | 'range'): void {
    const { records } = this;
    const length = this.lengthOf(fields);
    if (length < 2 || length > 5) throw records.expected("a set's name, and one or two pairs of a row and a value");
    for (let k = length % 2; k < length; k += 2) {
      const row: Row = this.model.rows[this.find(this.rowIndex, fields[k], 'row')];
      const value = row.type === 'N' ? records.coefficient(fields[k + 1]) : records.limit(fields[k + 1]);
      if (length % 2 === 1 && !this.isFirstSet(key === 'rhs' ? 'RHS' : 'RANGES', fields[0])) continue;
      if ((row[key] ?? value) !== value) throw records.error(`The row ${show(row.name)} is given a second value.`);
      const mayBeInfinite = key === 'range' || row.type === (value > 0 ? 'L' : 'G');
      if (!Number.isFinite(value) && !mayBeInfinite)
        throw records.error(`The row ${show(row.name)}, of type ${row.type}, cannot have an infinite right-hand side.`);
      row[key] = value;
    }
  }

  bound(fields: string[]): void {
    const { records, columnIndex } = this;
    const type = fields[0].toUpperCase();
    const length = this.lengthOf(fields);
    const takesValue = /^(LO|UP|FX)$/.test(type);
    const isKnown = takesValue || /^(FR|MI|PL)$/.test(type) || discreteBounds.has(type);
    if (!isKnown || length < (takesValue ? 3 : 2) || length > 4)
      throw records.expected("a type (LO, UP, FX, FR, MI or PL), a set's name, a column and a value");
    // The set's name may be left out, and a type that needs no value may have one.
    const hasSet = length === 4 || (length === 3 && !takesValue && !this.isOnlyColumn(fields[1], fields[2]));
    const column: Column = this.model.columns[this.find(columnIndex, fields[hasSet ? 2 : 1], 'column')];
    if (discreteBounds.has(type))
      throw records.error(`The column ${show(column.name)} is ${discreteBounds.get(type)}. ${CONTINUOUS_ONLY}`);
    const value = takesValue ? records.limit(fields[length - 1]) : NaN;
    if (hasSet && !this.isFirstSet('BOUNDS', fields[1])) return;
    if (type === 'LO' || type === 'FX') column.lower = value;
    if (type === 'UP' || type === 'FX') column.upper = value;
    if (type === 'MI' || type === 'FR') column.lower = -Infinity;
    if (type === 'PL' || type === 'FR') column.upper = Infinity;
    column.boundLine = records.line;
  }

  products(fields: string[], terms: QuadraticTerms): void {
    const { records, columnIndex } = this;
    const length = this.lengthOf(fields);
    if (length !== 3 && length !== 5) throw records.expected('two columns and a value');
    const i = this.find(columnIndex, fields[0], 'column');
    for (let k = 1; k < length; k += 2)
      terms.add(i, this.find(columnIndex, fields[k], 'column'), records.coefficient(fields[k + 1]), records.line);
  }

  private isOnlyColumn(first: string, second: string): boolean {
    return this.columnIndex.has(first) && !this.columnIndex.has(second);
  }

  private marker(word: string): void {
    if (!/^'INT(ORG|END)'$/i.test(word)) throw this.records.error(`The marker ${word} is not supported.`);
    this.isInteger = /ORG/i.test(word);
  }

  private startColumn(name: string): void {
    const { records, model } = this;
    if (this.isInteger) throw records.error(`The column ${show(name)} is integer. ${CONTINUOUS_ONLY}`);
    if (this.columnIndex.has(name))
      throw records.error(`The column ${show(name)} was met before. The entries of a column must stand together.`);
    this.declare(this.columnIndex, name, 'columns');
    model.columns.push({ name, start: model.entryRows.length, upper: Infinity });
  }

  /** The number of fields before a remark, which starts with $ in the third field or later, and is no name. */
  private lengthOf(fields: string[]): number {
    for (let k = 2; k < fields.length; k++) {
      if (fields[k][0] === '$' && !this.rowIndex.has(fields[k]) && !this.columnIndex.has(fields[k])) return k;
    }
    return fields.length;
  }

  private declare(index: Map<string, number>, name: string, what: string): void {
    if (index.size === MAX_NAMES) throw this.records.error(`The file has more than ${MAX_NAMES} ${what}, the limit.`);
    index.set(name, index.size);
  }

  private find(index: Map<string, number>, name: string, what: 'row' | 'column'): number {
    const found = index.get(name);
    if (found !== undefined) return found;
    throw this.records.error(`The ${what} ${show(name)} is not declared in ${what.toUpperCase()}S.`);
  }

  /** A file may hold alternative sets, of which the first counts. */
  private isFirstSet(section: string, name: string): boolean {
    const first = this.sets.get(section);
    if (!first) this.sets.set(section, { name, hasRival: false });
    if (!first || first.name === name) return true;
    if (!first.hasRival)
      this.records.note(`Skipped the set ${show(name)}: ${section} is read from its first set, ${show(first.name)}.`);
    first.hasRival = true;
    return false;
  }
}
