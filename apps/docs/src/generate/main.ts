// Writes the pages under reference/, and the sidebar's entries for them.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../../tooling/scripts/workspace';
import { writeApi } from './api';
import { guidePages } from './guides';
import type { Page } from './markdown';
import { methodPages } from './methods';
import { paperPages } from './papers';

export type Sections = Record<'packages' | 'methods' | 'papers' | 'api', { text: string; link: string }[]>;

const reference: string = join(root, 'apps/docs/reference');

function entries(section: string, pages: readonly Omit<Page, 'blocks'>[]): Sections['api'] {
  return pages.map(({ name, title }) => ({
    text: title,
    link: `/reference/${section}/${name === 'index' ? '' : name}`,
  }));
}

function write(section: string, pages: readonly Page[]): Sections['api'] {
  mkdirSync(join(reference, section), { recursive: true });
  for (const { name, blocks } of pages)
    writeFileSync(join(reference, section, `${name}.md`), `${blocks.filter(Boolean).join('\n\n')}\n`);
  return entries(section, pages);
}

rmSync(reference, { recursive: true, force: true });
const sections: Sections = {
  packages: write('packages', guidePages()),
  methods: write('methods', methodPages()),
  papers: write('papers', paperPages()),
  api: entries('api', await writeApi(join(reference, 'api'))),
};
writeFileSync(join(reference, 'sections.json'), JSON.stringify(sections));
