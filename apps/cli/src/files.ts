import { InputError } from '@orthant/core';
import { accessSync, constants, readFileSync, statSync, writeFileSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

function explaining<Value>(verb: string, path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot ${verb} ${path}: ${causes[code] ?? message}.`);
  }
}

export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The files of one command. It remembers what was read, so that no output replaces an input. */
export class Files {
  private readonly inputs: Stats[] = [];
  private readonly outputs: string[] = [];

  constructor(private readonly force: boolean = false) {}

  /** The name `-` stands for the standard input. */
  read(path: string): Uint8Array {
    const status = statusOf(path);
    if (status) this.inputs.push(status);
    return explaining('read', path, () => readFileSync(path === '-' ? 0 : path));
  }

  /** Checks an output before any work is done, and returns the function that writes it, whole or not at all. */
  reserve(path: string): (text: string) => void {
    const status = statusOf(path);
    if (status?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`);
    if (status && !status.isFile()) return (text) => explaining('write', path, () => writeFileSync(path, text));
    if (this.outputs.includes(resolve(path))) throw new InputError(`${path} is named for two outputs.`);
    if (this.inputs.some(({ dev, ino }) => dev === status?.dev && ino === status.ino)) {
      throw new InputError(`${path} is an input of this command. Choose another name for the output.`);
    }
    if (status && !this.force)
      throw new InputError(`${path} exists. Add --force to replace it, or choose another name.`);
    explaining('write', path, () => accessSync(dirname(resolve(path)), constants.W_OK));
    this.outputs.push(resolve(path));
    return (text) => explaining('write', path, () => writeFileAtomic.sync(path, text));
  }
}
