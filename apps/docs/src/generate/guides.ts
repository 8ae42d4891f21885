import { basename, relative } from 'node:path';
import { publishedPackages, root } from '../../../../tooling/scripts/workspace';
import { list, type Page } from './markdown';
import { catalogs } from './methods';

const remarks: Readonly<Record<string, string>> = {
  core: 'options and statuses',
  io: 'file formats',
  cli: 'the command',
};

/** One page per package: its README, and the way to its reference pages. */
export function guidePages(): Page[] {
  const forUsers = publishedPackages().filter(({ entries, isCommand }) => isCommand || entries.length > 0);
  return forUsers.map(({ folder, name: fullName, entries }) => {
    const name = basename(folder);
    const solvers = catalogs.filter((catalog) => catalog.package === fullName);
    const links = [
      ...solvers.map(({ kind, name }) => `[The methods of \`${name}\`](../methods/${kind}.md), with their parameters`),
      ...(solvers.length > 0 ? ['[The options, result and statuses](./core.md#options) of every solver'] : []),
      entries.length > 0 ? `[The API of ${fullName}](../api/${name}.md)` : '[File formats](./io.md)',
    ];
    return {
      name,
      title: name in remarks ? `${name}: ${remarks[name]}` : name,
      blocks: [`<!--@include: ../../../../${relative(root, folder)}/README.md-->`, '## See also', list(links)],
    };
  });
}
