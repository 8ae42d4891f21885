import { InputError, type ProblemKind } from '@orthant/core';
import { readProblem } from '@orthant/io';
import { isKind, lookUp } from '@orthant/kit';
import { generate, minpackRuns, problemCatalog, type ProblemInfo, type ProblemSpec } from '@orthant/testproblems';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, note } from '../terminal';
import { checkerOf, type Posed } from '../verify/verify';
import { checkGrid, labelOf, parseGrid } from './grid';

/** A test problem, or a problem file. The digest keeps an edited file from passing for one that was run. */
export type ProblemSource = { readonly name: string; readonly kind: ProblemKind } & (
  { readonly spec: ProblemSpec } | { readonly digest: string }
);

const catalog: Readonly<Record<string, ProblemInfo>> = problemCatalog;

function fromSpec(spec: ProblemSpec): ProblemSource {
  const { id, ...parameters } = spec;
  return { name: labelOf(id, parameters), kind: catalog[id].kind, spec };
}

function fromFile(name: string): ProblemSource {
  const content = readFileSync(name);
  const { kind } = readProblem(content, { name, onNote: note });
  // A kind that cannot be checked is refused before anything runs.
  checkerOf(kind);
  return { name, kind, digest: createHash('sha256').update(content).digest('hex').slice(0, 16) };
}

function fromFolder(folder: string): ProblemSource[] {
  const names = readdirSync(folder).filter((name) => /^[^.].*\.json$/i.test(name));
  const problems = names.sort().flatMap((name) => {
    try {
      return [fromFile(join(folder, name))];
    } catch (error) {
      // A folder of problems often holds their results too.
      note(`Left out: ${causeOf(error)}`);
      return [];
    }
  });
  if (problems.length === 0) throw new InputError(`${folder} holds no .json problem files.`);
  return problems;
}

/** The problems that one argument names: an id with its parameters, a kind, `minpack`, a file or a folder. */
export function problemsFor(text: string): ProblemSource[] {
  if (text === 'minpack') return minpackRuns.map(({ problem }) => fromSpec(problem));
  if (isKind(text)) {
    const ids = Object.keys(catalog).filter((id) => catalog[id].kind === text);
    if (ids.length === 0)
      throw new InputError(`No test problem is of the kind ${text} by default. Name one, or a file.`);
    return ids.map((id) => fromSpec({ id }));
  }
  if (!Object.hasOwn(catalog, text) && existsSync(text))
    return statSync(text).isDirectory() ? fromFolder(text) : [fromFile(text)];
  if (/^[^:]*[./\\]/.test(text)) throw new InputError(`There is no file or folder ${text}.`);
  const grid = parseGrid(text);
  checkGrid(grid, lookUp(catalog, grid.id, 'problem').parameters);
  return grid.points.map((point) => fromSpec({ id: grid.id, ...point }));
}

let recent: { readonly key: string; readonly posed: Posed } | undefined;

/** Builds or reads a problem. The last one is kept, since the methods take turns on it. */
export function pose(source: ProblemSource): Posed {
  const key = JSON.stringify(source);
  if (recent?.key === key) return recent.posed;
  const posed =
    'spec' in source ? generate(source.spec) : readProblem(readFileSync(source.name), { name: source.name });
  recent = { key, posed };
  return posed;
}
