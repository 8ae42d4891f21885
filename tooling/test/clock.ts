import type { Work } from '@orthant/core/internal';
import { DenseMatrix, SparseMatrix, type Matrix } from '@orthant/linalg';
import { onTestFinished } from 'vitest';
import { LinearSolver } from '../../packages/linalg/src/factor/linear-solver';

/** A factorization takes this many milliseconds per row, up to a most, and can pause after each. */
const PER_ROW = 2;
const LONGEST_FACTORIZATION = 60;

function replace<Owner extends object, Name extends keyof Owner>(owner: Owner, name: Name, value: unknown): void {
  const original = owner[name];
  owner[name] = value as Owner[Name];
  onTestFinished(() => void (owner[name] = original));
}

/**
 * Until the test ends, time passes by work alone, as if every problem were large: a product with a matrix, a solve with
 * factors and a call of a `timed` function take a millisecond each.
 */
export class WorkClock {
  now: number = 0;
  /** The longest stretch of work without a turn of the event loop. */
  longest: number = 0;
  private onTick?: () => void;
  private lastTurn: number = 0;

  constructor() {
    replace(performance, 'now', () => this.now);
    replace(globalThis, 'setImmediate', (resume: () => void) => {
      this.lastTurn = this.now;
      resume();
    });
    for (const { prototype } of [DenseMatrix, SparseMatrix]) {
      replace(prototype, 'apply', this.timed(prototype.apply));
      replace(prototype, 'applyTransposed', this.timed(prototype.applyTransposed));
    }
    const { solve, factoring } = LinearSolver.prototype;
    const tick = (): void => this.tick();
    replace(LinearSolver.prototype, 'solve', this.timed(solve));
    replace(LinearSolver.prototype, 'factoring', function* (this: LinearSolver, A: Matrix): Work<boolean> {
      for (let step = 0; step < Math.min(PER_ROW * A.rows, LONGEST_FACTORIZATION); step++) {
        tick();
        yield;
      }
      return yield* factoring.call(this, A);
    });
  }

  restart(onTick?: () => void): void {
    this.now = this.longest = this.lastTurn = 0;
    this.onTick = onTick;
  }

  timed<Arguments extends unknown[], Value>(work: (...given: Arguments) => Value): (...given: Arguments) => Value {
    const tick = (): void => this.tick();
    return function (this: unknown, ...given: Arguments): Value {
      tick();
      return work.apply(this, given);
    };
  }

  private tick(): void {
    this.longest = Math.max(this.longest, ++this.now - this.lastTurn);
    this.onTick?.();
  }
}
