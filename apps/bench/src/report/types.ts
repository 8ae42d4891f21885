import type { EChartsCoreOption } from 'echarts/core';

export type Field = string | number;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Field[])[];
}

export interface Chart {
  /** The stem of its file. */
  readonly name: string;
  readonly title: string;
  readonly option: EChartsCoreOption;
  readonly height?: number;
}

export interface Section {
  readonly title: string;
  readonly table?: Table;
  readonly notes?: readonly string[];
  readonly charts?: readonly Chart[];
}

/** What every output form is written from. All its text is plain, and each form escapes it. */
export interface Report {
  readonly title: string;
  /** Where and when it was measured. */
  readonly provenance?: string;
  readonly sections: readonly Section[];
  /** One row for each run, unrounded: the CSV form. */
  readonly runs: Table;
  /** Something is wrong, such as a false success or an unexplained miss. */
  readonly faulty: boolean;
}
