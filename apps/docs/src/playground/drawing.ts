import { kindTable, type AnyResult } from '@orthant/kit';
import type { TestProblem } from '@orthant/testproblems';
import type { Input } from './input';
import { facetsOf, type Facet } from './surface';

export interface Series {
  readonly name: string;
  readonly values: Float64Array;
  readonly style: 'line' | 'dashed' | 'dots';
}

/** A solution as series over one axis and, for a grid, as a surface. */
export interface Drawing {
  readonly caption: string;
  readonly axis: string;
  /** The indices, if left out. */
  readonly abscissae?: Float64Array;
  readonly series: readonly Series[];
  readonly surface?: readonly Facet[];
}

function line(name: string, values: Float64Array): Series {
  return { name, values, style: 'line' };
}

/** Where there is an obstacle, x is the gap above it. */
function over(x: Float64Array, obstacle?: Float64Array): Series[] {
  if (!obstacle) return [line('x', x)];
  return [
    line(
      'obstacle + x',
      x.map((gap, i) => gap + obstacle[i]),
    ),
    { name: 'obstacle', values: obstacle, style: 'dashed' },
  ];
}

export function drawingOf({ kind, problem, picture }: Input, result: AnyResult): Drawing {
  const { x } = result;
  const axis = 'index';
  if ('re' in x) return { caption: 'The parts of x.', axis, series: [line('real', x.re), line('imaginary', x.im)] };
  const { headline } = kindTable[kind];
  if (headline) {
    const values = result[headline.field] as Float64Array;
    return {
      caption: headline.caption,
      axis: headline.axis,
      series: [{ name: headline.entry, values, style: 'dots' }],
    };
  }
  if (!picture)
    return {
      caption: 'The entries of x.',
      axis,
      series: [{ name: 'x', values: x, style: x.length <= 200 ? 'dots' : 'line' }],
    };
  if (picture.type === 'fit') {
    const { abscissae, observed } = picture;
    const model = (problem as TestProblem<'least-squares'>['problem']).f(x).map((misfit, i) => observed[i] + misfit);
    const series: Series[] = [line('model', model), { name: 'observed', values: observed, style: 'dots' }];
    return { caption: 'The fitted model and the observations.', axis: '', abscissae, series };
  }
  const series = over(x, picture.obstacle);
  if (picture.type === 'curve')
    return {
      caption: picture.obstacle ? 'The solution over its obstacle.' : 'The solution along its mesh.',
      axis: '',
      abscissae: picture.abscissae,
      series,
    };
  const { rows, cols, obstacle } = picture;
  const middle = Math.floor(rows / 2) * cols;
  return {
    caption: `${obstacle ? 'The membrane, orange where it touches the obstacle' : 'The solution on its grid'}, and a cut along the middle row.`,
    axis: 'column',
    series: series.map((one) => ({ ...one, values: one.values.slice(middle, middle + cols) })),
    surface: facetsOf(series[0].values, rows, cols, obstacle && x),
  };
}
