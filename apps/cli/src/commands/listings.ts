import type { MethodInfo, ParameterInfo } from '@orthant/core';
import { allKinds, describeParameter, describeStages, isKind, kindTable, lookUp, toKind } from '@orthant/kit';
import type { Command } from 'commander';
import { aligned, examples, print } from '../terminal';

interface Flags {
  readonly json?: boolean;
}

function parameterLines(parameters: Readonly<Record<string, ParameterInfo>>): string[] {
  return Object.entries(parameters).map(([name, info]) => {
    const { range, standard } = describeParameter(info);
    return `\n  ${name}: ${range}; default: ${standard}\n      ${info.description}`;
  });
}

function describeMethod({ summary, converges, reference, parameters, stages = [] }: MethodInfo): string {
  return [
    summary,
    ...describeStages(stages).map((line) => `  ${line}`),
    converges && `Converges: ${converges}`,
    reference && `Reference: ${reference}`,
    ...parameterLines(parameters),
  ]
    .filter(Boolean)
    .join('\n');
}

function listMethods(kind: string | undefined, id: string | undefined, { json }: Flags): void {
  if (kind === undefined) {
    const catalogs = Object.fromEntries(allKinds.map(({ id, methods }) => [id, methods]));
    const lines = allKinds.map(
      ({ id, statement, methods }) => `${id}: ${statement}\n  ${Object.keys(methods).join(', ')}`,
    );
    return print(json ? JSON.stringify(catalogs, null, 2) : lines.join('\n\n'));
  }
  const { methods } = kindTable[toKind(kind)];
  const method = id === undefined ? undefined : lookUp(methods, id, 'method');
  if (json) return print(JSON.stringify(method ?? methods, null, 2));
  print(
    method ? describeMethod(method) : aligned(Object.entries(methods).map(([name, { summary }]) => [name, summary])),
  );
}

async function listProblems(filter: string | undefined, { json }: Flags): Promise<void> {
  const { problemCatalog } = await import('@orthant/testproblems');
  const all = Object.entries(problemCatalog);
  if (filter !== undefined && !isKind(filter)) {
    const info = lookUp(Object.fromEntries(all), filter, 'problem');
    return print(
      json
        ? JSON.stringify(info, null, 2)
        : [`${info.kind}: ${info.summary}`, `Source: ${info.source}`, ...parameterLines(info.parameters)].join('\n'),
    );
  }
  const chosen = all.filter(([, { kind }]) => kind === (filter ?? kind));
  print(
    json
      ? JSON.stringify(Object.fromEntries(chosen), null, 2)
      : aligned(chosen.map(([id, { kind, summary }]) => [id, kind, summary])),
  );
}

export function addListings(program: Command): void {
  program
    .command('methods')
    .description("list the methods of every kind of problem or of one, or show one method's parameters")
    .argument('[kind]')
    .argument('[method]')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('methods', 'methods ave', 'methods lcp auto', 'methods ave gaor'))
    .action(listMethods);
  program
    .command('problems')
    .description("list the test problems, all or of one kind, or show one problem's parameters")
    .argument('[kind-or-id]')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('problems', 'problems lcp', 'problems obstacle'))
    .action(listProblems);
}
