import { basename, join } from 'node:path';
import { Application, Converter, type Context, type TypeDocOptions } from 'typedoc';
import type { PluginOptions } from 'typedoc-plugin-markdown';
import { publishedPackages, root } from '../../../../tooling/scripts/workspace';
import type { Page } from './markdown';

/** Runs TypeDoc on every public entry point, for one page each. */
export async function writeApi(out: string): Promise<Omit<Page, 'blocks'>[]> {
  const modules = publishedPackages().flatMap(({ folder, entries }) =>
    entries.map((entry) => ({
      source: join(folder, 'src', `${entry === '.' ? 'index' : entry}.ts`),
      name: join(basename(folder), entry),
    })),
  );
  const options: TypeDocOptions & PluginOptions = {
    name: 'API',
    entryPoints: modules.map(({ source }) => source),
    tsconfig: join(root, 'apps/docs/tsconfig.api.json'),
    plugin: ['typedoc-plugin-markdown'],
    out,
    router: 'module',
    entryFileName: 'index',
    readme: 'none',
    logLevel: 'Warn',
    skipErrorChecking: true,
    validation: { notExported: false },
    disableSources: true,
    excludePrivate: true,
    excludeExternals: true,
    groupOrder: ['Functions', 'Classes', 'Variables', '*'],
    hidePageHeader: true,
    hideBreadcrumbs: true,
    sanitizeComments: true,
    useCodeBlocks: true,
    useCustomAnchors: true,
    parametersFormat: 'table',
    interfacePropertiesFormat: 'table',
    classPropertiesFormat: 'table',
    typeDeclarationFormat: 'table',
    tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true, hideSources: true },
  };
  const app = await Application.bootstrapWithPlugins(options);
  // TypeDoc names a module by its path.
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }: Context) => {
    for (const module of project.children ?? []) module.name = module.name.replace('/src', '');
  });
  const project = await app.convert();
  if (project) await app.generateOutputs(project);
  if (!project || app.logger.hasErrors()) throw new Error('TypeDoc failed.');
  return [{ name: 'index', title: 'Overview' }, ...modules.map(({ name }) => ({ name, title: name }))];
}
