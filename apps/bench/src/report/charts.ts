import { BarChart, HeatmapChart } from 'echarts/charts';
import { MarkLineComponent, VisualMapComponent } from 'echarts/components';
import { use, type EChartsCoreOption } from 'echarts/core';
import { rounded } from './figures';
import type { Chart } from './types';

use([BarChart, HeatmapChart, MarkLineComponent, VisualMapComponent]);

export interface Line {
  readonly name: string;
  readonly points: readonly (readonly [number, number])[];
}

function axis(type: 'value' | 'log' | 'category', name: string, nameGap: number, more: object = {}): object {
  return { type, name, nameLocation: 'middle', nameGap, ...more };
}

function chart(name: string, title: string, option: EChartsCoreOption, height?: number): Chart {
  const heading = { text: title, left: 'center', top: 8, textStyle: { fontSize: 15 } };
  return { name, title, height, option: { animation: false, title: heading, ...option } };
}

/** Gives the legend of many lines room below the plot, and tells lines of the same colour apart. */
export function withLegend(base: Chart): Chart {
  const series = base.option.series as { name: string }[];
  const extra = 24 * Math.floor(series.reduce((width, { name }) => width + 7 * name.length + 55, 0) / 600);
  const dashed = series.map((line, k) => ({
    ...line,
    lineStyle: { type: ['solid', 'dashed', 'dotted'][Math.floor(k / 9) % 3] },
  }));
  const layout = { legend: { bottom: 4, itemGap: 26 }, grid: { left: 70, right: 36, top: 48, bottom: 84 + extra } };
  return { ...base, height: 440 + extra, option: { ...base.option, ...layout, series: dashed } };
}

export function profileChart(measure: string, lines: readonly Line[]): Chart {
  return withLegend(
    chart('profile', `Performance profile: ${measure}`, {
      xAxis: axis('log', 'within this factor of the best', 26, { logBase: 2, min: 1 }),
      yAxis: axis('value', 'share of problems', 40, { min: 0, max: 1 }),
      series: lines.map(({ name, points }) => ({ type: 'line', step: 'end', showSymbol: false, name, data: points })),
    }),
  );
}

export function growthChart(name: string, title: string, unit: string, lines: readonly Line[]): Chart {
  return withLegend(
    chart(name, title, {
      xAxis: axis('log', 'unknowns', 26),
      yAxis: axis('log', unit, 50),
      series: lines.map((line) => ({ type: 'line', name: line.name, data: line.points })),
    }),
  );
}

export interface Axis {
  readonly name: string;
  readonly values: readonly string[];
}

/** `cells` holds (column, row, cost). The colours follow the logarithm, which keeps the valley visible. */
export function heatMap(name: string, title: string, across: Axis, up: Axis, cells: readonly number[][]): Chart {
  const data = cells.map(([column, row, cost]) => [column, row, rounded(cost), Math.log1p(cost)]);
  const shades = data.map((cell) => cell[3]);
  const label = { show: across.values.length <= 20 && up.values.length <= 20, formatter: '{@[2]}' };
  return chart(name, title, {
    grid: { left: 70, right: 90, top: 48, bottom: 56 },
    xAxis: axis('category', across.name, 30, { data: across.values }),
    yAxis: axis('category', up.name, 48, { data: up.values }),
    visualMap: {
      dimension: 3,
      min: Math.min(...shades),
      max: Math.max(...shades),
      text: [Math.max(...shades), Math.min(...shades)].map((shade) => String(rounded(Math.expm1(shade)))),
      right: 8,
      top: 'middle',
      inRange: { color: ['#fde725', '#5ec962', '#21918c', '#3b528b', '#440154'] },
    },
    series: [{ type: 'heatmap', data, label }],
  });
}

/** Bars that leave 1 to the left where the ratio is smaller, and to the right where it is larger. */
export function ratioChart(name: string, title: string, bars: readonly { label: string; ratio: number }[]): Chart {
  const data = bars.map(({ ratio }) => ({
    value: Math.log10(ratio),
    itemStyle: { color: ratio <= 1 ? '#2a7f9e' : '#d1603d' },
    label: { show: true, position: ratio <= 1 ? 'left' : 'right', formatter: String(rounded(ratio, 2)) },
  }));
  const ticks = {
    interval: 1,
    min: Math.floor(Math.min(0, ...data.map(({ value }) => value)) - 0.3),
    max: Math.ceil(Math.max(0, ...data.map(({ value }) => value)) + 0.3),
    axisLabel: { formatter: (power: number) => String(rounded(10 ** power)) },
  };
  const option = {
    grid: { left: 340, right: 24, top: 48, bottom: 56 },
    xAxis: axis('value', 'Orthant’s time over the peer’s (less is better)', 30, ticks),
    yAxis: { type: 'category', inverse: true, axisLine: { onZero: false }, data: bars.map(({ label }) => label) },
    series: [{ type: 'bar', data }],
  };
  return chart(name, title, option, 110 + 30 * bars.length);
}
