import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root: string = fileURLToPath(new URL('../..', import.meta.url));

export interface Published {
  readonly folder: string;
  readonly name: string;
  /** The subpaths that users may import. A command has none, nor has a package that only serves the others. */
  readonly entries: readonly string[];
  readonly isCommand: boolean;
}

/** The packages that go to the registry. */
export function publishedPackages(): Published[] {
  return ['packages', 'apps'].flatMap((group) =>
    readdirSync(join(root, group)).flatMap((child) => {
      const folder = join(root, group, child);
      const manifest: { name: string; private?: boolean; exports?: object; bin?: object } = JSON.parse(
        readFileSync(join(folder, 'package.json'), 'utf8'),
      );
      const entries = Object.keys(manifest.exports ?? {}).filter((entry) => !/internal|json$/.test(entry));
      return manifest.private ? [] : [{ folder, name: manifest.name, entries, isCommand: 'bin' in manifest }];
    }),
  );
}
