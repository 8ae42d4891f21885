import { lookUp } from '@orthant/kit';
import { papers, type Cell } from '@orthant/testproblems/published';
import type { Campaign } from '../campaign/run';
import { groupBy } from '../lists';
import type { CellTask } from './run';

/** The cells of each table that have its smallest size. */
function smallestCells(cells: readonly Cell[]): Cell[] {
  const sizeOf = ({ problem }: Cell): number => Number(problem.n ?? problem.m ?? 0);
  return [...groupBy(cells, ({ table }) => table).values()].flatMap((table) => {
    const least = Math.min(...table.map(sizeOf));
    return table.filter((cell) => sizeOf(cell) === least);
  });
}

export function planReproduction(keys: readonly string[], quick: boolean): Campaign<CellTask> {
  const chosen =
    keys.length > 0 ? [...new Set(keys)].map((key) => lookUp(papers, key, 'paper')) : Object.values(papers);
  const tasks = chosen.flatMap(({ cells }) => {
    // Cells of one problem follow each other, so that a worker generates it once.
    const byProblem = groupBy(quick ? smallestCells(cells) : cells, ({ problem }) => JSON.stringify(problem));
    return [...byProblem.values()].flat().map((cell): CellTask => ({ command: 'reproduce', cell }));
  });
  return { tasks, timed: false, label: ({ cell }) => `${cell.paper}, table ${cell.table}, ${cell.method}` };
}
