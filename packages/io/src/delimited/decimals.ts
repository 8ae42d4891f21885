import { show } from '@orthant/core/internal';
import type { Source, TableOptions } from '../source';
import type { Delimiter } from './dialect';

interface Sighting {
  readonly cell: string;
  readonly line: number;
}

/** A number such as 1,234 or 1.234, whose mark could group thousands. */
const GROUPED: RegExp = /^[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Watches the decimal marks of a table: there must be only one, and it must not be a thousands separator. */
export class DecimalMarks {
  private point: Sighting | undefined;
  private comma: Sighting | undefined;
  private isSettled: boolean = false;

  constructor(
    private readonly source: Source,
    private readonly delimiter: Delimiter,
    private readonly options: TableOptions,
  ) {}

  /** The cell with a decimal point. */
  normalize(cell: string, line: number, column: number): string {
    const hasComma = cell.includes(',');
    if (!hasComma && !cell.includes('.')) {
      if (this.delimiter === ',' && cell[0] === '0' && column > 1 && !this.options.delimiter && /^0\d+$/.test(cell)) {
        const cause = `Column ${column} is ${show(cell)}: the comma before it may be a decimal comma or a thousands separator.`;
        throw this.source.error(`${cause} Remove it or the leading zero, or set the option delimiter.`, line);
      }
      return cell;
    }
    if (hasComma && cell.includes('.')) return cell;
    if (hasComma) this.comma ??= { cell, line };
    else this.point ??= { cell, line };
    this.isSettled ||= !GROUPED.test(cell);
    return hasComma ? cell.replace(',', '.') : cell;
  }

  check(): void {
    const { point, comma, source, options } = this;
    if (point && comma) {
      const cause = `${show(comma.cell)} (line ${comma.line}) has a comma and ${show(point.cell)} (line ${point.line}) a point.`;
      throw source.error(
        `${cause} Use one decimal mark, and no thousands separator.`,
        Math.max(point.line, comma.line),
      );
    }
    const seen = comma ?? point;
    if (!seen) return;
    if (options.decimal && options.decimal !== (comma ? ',' : '.')) {
      throw source.error(
        `${show(seen.cell)} does not have the decimal mark "${options.decimal}". Remove any thousands separator.`,
        seen.line,
      );
    }
    // Semicolons come from the regions where a point groups thousands.
    if (!this.isSettled && !options.decimal && (comma || this.delimiter === ';')) {
      const cause = `The mark in ${show(seen.cell)} may be a decimal mark or a thousands separator.`;
      throw source.error(
        `${cause} Add a fourth decimal or remove the separator, or set the option decimal.`,
        seen.line,
      );
    }
    if (comma) source.note(`Read the comma in ${show(comma.cell)} and its like as a decimal comma.`, comma.line);
  }
}
