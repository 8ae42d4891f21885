import { InputError, show } from './errors';
import type { Candidate } from './protocol';
import { Structure } from './structure';
import type { Workspace } from './types';

/** What a workspace holds for one solver. */
export interface Shelf {
  readonly structure: Structure;
  /** What the solver's `setUp` made last. */
  shape?: unknown;
  /** The last answer. */
  last?: Candidate;
}

/** Holds across copies of this package. */
const BRAND: symbol = Symbol.for('orthant.Workspace');

export class Store implements Workspace {
  readonly brand: symbol = BRAND;
  private readonly shelves: Map<object, Shelf> = new Map();
  private isInUse: boolean = false;

  clear(): void {
    this.shelves.clear();
  }

  /** The solver's shelf, for its sole use until `release`. */
  acquire(solver: object): Shelf {
    if (this.isInUse)
      throw new InputError('The workspace is in use by a solve that is still running. Give each its own workspace.');
    this.isInUse = true;
    const shelf = this.shelves.get(solver) ?? { structure: new Structure(true) };
    this.shelves.set(solver, shelf);
    shelf.structure.turn++;
    return shelf;
  }

  /** What a solve that threw has left behind is not to be trusted. */
  release(solver: object, isSound: boolean): void {
    this.isInUse = false;
    if (!isSound) this.shelves.delete(solver);
  }
}

export function toStore(input: unknown): Store {
  if ((input as Partial<Store>).brand === BRAND) return input as Store;
  throw new InputError(`workspace must come from createWorkspace(), but is ${show(input)}.`);
}

/**
 * A workspace, to be passed as the option `workspace` to one solve after another. It keeps orderings, factors, detected
 * patterns and the last answer, which is the start of a problem that gives none. Changed data are noticed, even in place.
 *
 * @example
 * const workspace = createWorkspace();
 * for (const q of loads) solveLcp({ M, q }, { workspace });
 */
export function createWorkspace(): Workspace {
  return new Store();
}
