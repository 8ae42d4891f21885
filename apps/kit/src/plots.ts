import type { HistoryEntry } from '@orthant/core';
import { LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TitleComponent } from 'echarts/components';
import { init, use, type EChartsCoreOption } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';

use([LineChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

export interface Curve {
  readonly name: string;
  readonly history: readonly Pick<HistoryEntry, 'iteration' | 'residual'>[];
}

/** A logarithmic axis has no zero, so smaller residuals are drawn here. */
export const FLOOR = 1e-17;

/** Whole decades around the residuals, in at most six steps. Left alone, the axis steps by ten decades. */
function decades(curves: readonly Curve[]): object {
  const powers = curves
    .flatMap(({ history }) => history.map(({ residual }) => Math.log10(Math.max(residual, FLOOR))))
    .filter(Number.isFinite);
  if (powers.length === 0) return {};
  const top = Math.ceil(powers.reduce((a, b) => Math.max(a, b)));
  const span = Math.max(top - powers.reduce((a, b) => Math.min(a, b)), 1);
  const interval = Math.ceil(span / 6);
  return { interval, max: 10 ** top, min: 10 ** (top - interval * Math.ceil(span / interval)) };
}

/** Residual against iteration, on a logarithmic axis. */
export function convergenceChart(curves: readonly Curve[], title?: string): EChartsCoreOption {
  return {
    animation: false,
    title: { text: title, left: 'center', top: 8, textStyle: { fontSize: 15 } },
    legend: { bottom: 4 },
    grid: { left: 70, right: 24, top: title ? 48 : 20, bottom: 84 },
    xAxis: { type: 'value', name: 'iteration', nameLocation: 'middle', nameGap: 26, minInterval: 1 },
    yAxis: {
      type: 'log',
      ...decades(curves),
      name: 'residual',
      nameLocation: 'middle',
      nameGap: 48,
      axisLabel: { formatter: (value: number) => value.toExponential(0) },
    },
    series: curves.map(({ name, history }) => ({
      type: 'line',
      name,
      showSymbol: history.length <= 60,
      data: history
        .filter(({ residual }) => Number.isFinite(residual))
        .map(({ iteration, residual }) => [iteration, Math.max(residual, FLOOR)]),
    })),
  };
}

/** A chart as the text of an SVG file. It needs no browser. */
export function renderSvg(option: EChartsCoreOption, width: number = 720, height: number = 440): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption({ backgroundColor: '#fff', ...option });
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
