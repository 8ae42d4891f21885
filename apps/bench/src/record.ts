import { InputError } from '@orthant/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import writeFileAtomic from 'write-file-atomic';
import { runCampaign, type RunFlags } from './campaign/run';
import { planPeers } from './peers/run';
import { reportOn } from './report/assemble';
import { markdownBody, markdownText } from './report/forms';
import { writePlots } from './report/outputs';
import type { Report } from './report/types';
import { planScale } from './scale/plan';
import { note } from './terminal';

export interface RecordFlags extends RunFlags {
  readonly repeats: number;
  readonly python?: string;
}

const START = '<!-- pnpm bench record writes from here -->';
const END = '<!-- to here -->';

/** The page, with the figures of the reports between its two marks. */
export function withFigures(page: string, reports: readonly Report[]): string {
  const start = page.indexOf(START);
  const end = page.indexOf(END);
  if (start < 0 || end < start) throw new InputError(`The benchmarks page must hold ${START} and then ${END}.`);
  const blocks = reports
    .flatMap(({ sections }) => sections)
    .flatMap((section) => [
      `### ${markdownText(section.title)}`,
      ...markdownBody(section),
      ...(section.charts ?? []).map(({ name, title }) => `![${markdownText(title)}](/benchmarks/${name}.svg)`),
    ]);
  const provenance = [...new Set(reports.map((report) => markdownText(report.provenance ?? '')))];
  const figures = [
    START,
    '<!-- prettier-ignore-start -->',
    ...provenance,
    ...blocks,
    '<!-- prettier-ignore-end -->',
    '',
  ];
  return page.slice(0, start) + figures.join('\n\n') + page.slice(end);
}

/** Reruns `peers` and `scale`, and rewrites the manual's figures and plots. Its prose stays as it is. */
export async function record(flags: RecordFlags): Promise<Report[]> {
  const docs = fileURLToPath(new URL('../../docs', import.meta.url));
  const page = join(docs, 'guide', 'benchmarks.md');
  // A page without its marks should fail before the runs.
  withFigures(readFileSync(page, 'utf8'), []);
  const reports = [
    reportOn(await runCampaign(planPeers([], flags.repeats, flags.python), flags)),
    reportOn(await runCampaign(planScale([], [], flags.repeats), flags)),
  ];
  for (const report of reports) writePlots(report, join(docs, 'public', 'benchmarks'));
  writeFileAtomic.sync(page, withFigures(readFileSync(page, 'utf8'), reports));
  note(`Wrote ${page}`);
  return reports;
}
