import { checkOptions, type MethodCatalog, type MethodInfo } from '@orthant/core';
import { allKinds, describeParameter, describeStages } from '@orthant/kit';
import { krylovMethods } from '@orthant/linalg';
import { basename } from 'node:path';
import { list, plain, table, type Page } from './markdown';

interface Catalog {
  readonly kind: string;
  readonly name: string;
  readonly package: string;
  readonly statement: string;
  readonly methods: MethodCatalog;
}

export const catalogs: readonly Catalog[] = [
  ...allKinds.map((kind) => ({ ...kind, kind: kind.id })),
  {
    kind: 'krylov',
    name: 'solveKrylov',
    package: '@orthant/linalg',
    statement: 'A x = b, from products with A',
    methods: krylovMethods,
  },
];

function methodBlocks(id: string, methods: MethodCatalog): Page['blocks'] {
  const { summary, recurrence, converges, reference, parameters, stages, publishedTest }: MethodInfo = methods[id];
  const { maxIterations } = checkOptions(methods, { method: id });
  const rows = Object.entries(parameters).map(([name, info]) => {
    const { range, standard } = describeParameter(info);
    return [
      `\`${name}\``,
      `${plain(info.description)} <br><small>Takes ${plain(range)}. Default: ${plain(standard)}.</small>`,
    ];
  });
  const facts = Object.entries({
    'Converges when': converges,
    Reference: reference,
    'Stopping test': publishedTest && "Run by name, it keeps its paper's test, on the residual alone.",
    'Default iteration limit': Number.isFinite(maxIterations) && maxIterations.toLocaleString('en'),
  }).flatMap(([label, text]) => (text ? [`**${label}:** ${plain(text)}`] : []));
  return [
    `## ${id}`,
    plain(summary),
    stages && describeStages(stages, plain).join('\n'),
    recurrence && `$$\n${recurrence}\n$$`,
    list(facts),
    rows.length > 0 && table(['Parameter', 'Meaning'], rows),
  ];
}

function solverPage({ kind, name, package: owner, statement, methods }: Catalog): Page {
  return {
    name: kind,
    title: name,
    blocks: [
      `# Methods of ${name}`,
      `The problem: ${plain(statement)}. The guide to [${owner}](../packages/${basename(owner)}.md) gives the convergence test, and says which method suits what.`,
      ...Object.keys(methods).flatMap((id) => methodBlocks(id, methods)),
    ],
  };
}

/** The method reference, from the solvers' own tables. */
export function methodPages(): Page[] {
  const rows = catalogs.map(({ kind, name, statement, methods }) => [
    `[\`${name}\`](./${kind}.md)`,
    Object.keys(methods).length - 1,
    plain(statement),
  ]);
  const overview = [
    '# Methods',
    "Every solver defaults to `auto`. To run one method and no other, pass its id as `method`, with its parameters beside it: `{ method: 'gaor', omega: 0.9 }`. In a recurrence, $x^+$ is the iterate after $x$.",
    table(['Solver', 'Named methods', 'Problem'], rows),
  ];
  return [{ name: 'index', title: 'Overview', blocks: overview }, ...catalogs.map(solverPage)];
}
