import type { ProblemKind } from '@orthant/core';
import { show } from '@orthant/core/internal';
import { unpacked } from './gzip';
import { problemFromJson, type ProblemFile } from './json/problem';
import { readMps } from './mps/read';
import { isMps } from './mps/records';
import { Source, type FileContent, type ReadOptions } from './source';
import { decode } from './text/decode';

export interface ReadProblemOptions extends ReadOptions {
  /** Takes the place of the file's own `kind`. */
  readonly kind?: ProblemKind;
}

/**
 * Reads a JSON problem file, or a linear or quadratic program in MPS or QPS format, either of which may be compressed
 * with gzip. The kind of a JSON file is the option `kind`, the file's `kind`, or else told from the keys; whether the
 * sizes of its fields agree is left to the solver. An MPS file gives the kind `socp`, with its row and column names.
 */
export function readProblem(content: FileContent, options: ReadProblemOptions = {}): ProblemFile {
  const source = new Source(options);
  const text = decode(unpacked(content, source), source);
  // A damaged MPS file is still told by its name, so that the complaint is not about JSON.
  const isNamedMps = /\.[mq]ps(\.gz)?$/i.test(options.name ?? '') && !/^\s*\{/.test(text);
  if (!isNamedMps && !isMps(text)) return problemFromJson(text, source, options.kind);
  if ((options.kind ?? 'socp') !== 'socp')
    throw source.error(`An MPS file holds a problem of the kind "socp", not ${show(options.kind)}.`);
  return { kind: 'socp', problem: readMps(text, source) };
}
