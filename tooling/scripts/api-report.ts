// Compares each built package's public API with its report in tooling/api; with --update, rewrites the reports.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { publishedPackages, root, type Published } from './workspace';

const packages: Published[] = publishedPackages().filter(({ entries, isCommand }) => isCommand || entries.length > 0);
const fileOf = ({ folder }: Published, entry: string, extension: string): string =>
  join(folder, 'dist', `${entry === '.' ? 'index' : entry}.${extension}`);
const program: ts.Program = ts.createProgram(
  packages.flatMap((owner) => owner.entries.map((entry) => fileOf(owner, entry, 'd.ts'))),
  { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker: ts.TypeChecker = program.getTypeChecker();
const printer: ts.Printer = ts.createPrinter({ removeComments: true });

function resolved(symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The declarations of the exports, and of the package's own types that they mention. */
function declarationsOf(owner: Published, entry: string): string[] {
  const module = checker.getSymbolAtLocation(
    program.getSourceFile(fileOf(owner, entry, 'd.ts')) as ts.SourceFile,
  ) as ts.Symbol;
  const exported = checker.getExportsOfModule(module);
  const found = new Set(exported.map(resolved));
  const lines = [] as string[];
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol) found.add(resolved(symbol));
    node.forEachChild(visit);
  };
  for (const symbol of found) {
    for (const node of symbol.declarations ?? []) {
      const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
      const source = node.getSourceFile();
      if (statement.parent !== source || !source.fileName.startsWith(owner.folder)) continue;
      lines.push(`${symbol.name} ${printer.printNode(ts.EmitHint.Unspecified, statement, source)}`);
      visit(statement);
    }
  }
  const byName = (a: string, b: string): number => a.split(' ', 1)[0].localeCompare(b.split(' ', 1)[0], 'en');
  return [
    `exports: ${exported
      .map(({ name }) => name)
      .sort()
      .join(', ')}`,
    ...lines.sort(byName).map((line) => line.replace(/^\S+ (declare )?/, '')),
  ];
}

type Catalog = Record<string, { parameters?: Record<string, { default?: unknown }> }>;

/** Ids and defaults are promises too, though no type shows them. */
async function catalogsOf(owner: Published, entry: string): Promise<string[]> {
  const exports: Record<string, Catalog> = await import(pathToFileURL(fileOf(owner, entry, 'js')).href);
  return Object.entries(exports).flatMap(([name, catalog]) =>
    Object.entries(/(Methods|Catalog)$/.test(name) ? catalog : {}).map(
      ([id, { parameters = {} }]) =>
        `${name} ${id}(${Object.entries(parameters)
          .map(([key, info]) => (info.default === undefined ? key : `${key}=${info.default}`))
          .join(', ')})`,
    ),
  );
}

function flagsOf({ folder }: Published): string[] {
  return ['solve', 'analyze', 'methods', 'problems', 'generate'].map((command) => {
    const help = execFileSync(process.execPath, [join(folder, 'dist/orthant.js'), command, '--help'], {
      encoding: 'utf8',
    });
    return `${command}: ${[...new Set(help.match(/--[\w-]+/g))].sort().join(' ')}`;
  });
}

for (const owner of packages) {
  const parts = owner.isCommand ? flagsOf(owner) : [];
  for (const entry of owner.entries)
    parts.push(`# ${join(owner.name, entry)}`, ...declarationsOf(owner, entry), ...(await catalogsOf(owner, entry)));
  const report = `${parts.join('\n')}\n`;
  const path = join(root, 'tooling/api', `${basename(owner.folder)}.txt`);
  const before = existsSync(path) ? readFileSync(path, 'utf8') : '';
  if (process.argv.includes('--update')) writeFileSync(path, report);
  else if (report !== before) {
    const only = (text: string, other: string, mark: string): string[] =>
      text.split('\n').flatMap((line) => (other.split('\n').includes(line) ? [] : [`${mark} ${line}`]));
    console.error(
      [`The public API of ${owner.name} has changed:`, ...only(before, report, '-'), ...only(report, before, '+')].join(
        '\n',
      ),
    );
    console.error('If no program can break, record it with: npm run api -- --update');
    process.exitCode = 1;
  }
}
