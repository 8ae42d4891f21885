import { show } from '@orthant/core/internal';
import type { SparseMatrix } from '@orthant/linalg';
import { SparseBuilder } from '@orthant/linalg/internal';
import type { Source } from '../source';
import type { Column } from './model';

/** The entries of P in ½ xᵀP x. QMATRIX lists them all, and QUADOBJ and QSECTION one of each symmetric pair. */
export class QuadraticTerms {
  private readonly entries: { i: number; j: number; value: number; line: number }[] = [];

  constructor(private readonly section: string) {}

  add(i: number, j: number, value: number, line: number): void {
    this.entries.push({ i, j, value, line });
  }

  toMatrix(columns: readonly Column[], source: Source): SparseMatrix {
    const isTriangle = this.section !== 'QMATRIX';
    const assemble = (valueOf: (value: number) => number): SparseMatrix => {
      const builder = new SparseBuilder(columns.length, columns.length);
      for (const { i, j, value } of this.entries) {
        builder.add(i, j, valueOf(value));
        if (isTriangle && i !== j) builder.add(j, i, valueOf(value));
      }
      return builder.build();
    };
    const P = assemble((value) => value);
    const counts = assemble(() => 1);
    const refuse = (isFaulty: (i: number, j: number) => boolean, fault: string): void => {
      const entry = this.entries.find(({ i, j }) => isFaulty(i, j));
      if (!entry) return;
      const pair = `${show(columns[entry.i].name)} and ${show(columns[entry.j].name)}`;
      throw source.error(`The entry of ${pair} ${fault}`, entry.line);
    };
    const advice = isTriangle ? ` ${this.section} lists one triangle; QMATRIX lists both.` : '';
    refuse((i, j) => counts.get(i, j) > 1, `is given again below.${advice}`);
    refuse(
      (i, j) => P.get(i, j) !== P.get(j, i),
      'differs from its mirror image. QMATRIX lists both triangles; QUADOBJ lists one.',
    );
    return P;
  }
}
