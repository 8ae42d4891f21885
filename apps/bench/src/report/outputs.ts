import { InputError } from '@orthant/core';
import { accessSync, constants, existsSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { causeOf, note } from '../terminal';
import { forms, toSvg, type FormName } from './forms';
import type { Report } from './types';

export interface OutputFlags {
  readonly format: FormName;
  readonly out?: readonly string[];
  readonly plots?: string;
  readonly force?: boolean;
}

function formOf(path: string): FormName {
  const extension = extname(path).slice(1).toLowerCase();
  if (Object.hasOwn(forms, extension)) return extension as FormName;
  throw new InputError(`--out must end in .${Object.keys(forms).join(', .')}, but is ${path}.`);
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

function checkFile(path: string, force: boolean, logs: readonly string[]): void {
  formOf(path);
  if (logs.map(realPath).includes(realPath(path))) throw new InputError(`${path} is a log. Give --out another name.`);
  if (existsSync(path) && !statSync(path).isFile()) throw new InputError(`${path} is not a file.`);
  if (existsSync(path) && !force) throw new InputError(`${path} exists. Add --force to replace it.`);
  try {
    accessSync(dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

function checkFolder(path: string, force: boolean): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isDirectory()) throw new InputError(`--plots must name a folder, but ${path} is a file.`);
  if (!force && readdirSync(path).some((name) => /\.svg$/i.test(name)))
    throw new InputError(`${path} holds plots already. Add --force to replace them.`);
}

export function writePlots({ sections }: Report, folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const chart of sections.flatMap(({ charts = [] }) => charts))
    writeFileAtomic.sync(join(folder, `${chart.name}.svg`), `${toSvg(chart)}\n`);
}

/** Checks the outputs before any work is done, and returns the function that writes them. */
export function reserveOutputs(flags: OutputFlags, logs: readonly string[]): (report: Report) => void {
  const { format, out = [], plots, force = false } = flags;
  const check = (): void => {
    for (const path of out) checkFile(path, force, logs);
    if (plots !== undefined) checkFolder(plots, force);
  };
  check();
  return (report) => {
    console.log(forms[format](report));
    // A file may have appeared during a long run.
    check();
    for (const path of out) writeFileAtomic.sync(path, `${forms[formOf(path)](report)}\n`);
    if (plots !== undefined) writePlots(report, plots);
    for (const path of [...out, plots ?? []].flat()) note(`Wrote ${path}`);
  };
}
