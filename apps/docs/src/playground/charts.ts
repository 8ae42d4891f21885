import { convergenceChart } from '@orthant/kit/plots';
import { useResizeObserver } from '@vueuse/core';
import { init, type EChartsCoreOption, type EChartsType } from 'echarts/core';
import { watch, watchEffect, shallowRef, type Ref } from 'vue';
import type { Drawing } from './drawing';
import type { Run } from './run';

/** One per method, legible on both backgrounds. */
export const colours: string[] = ['#5672cd', '#e8822e', '#2fa36b', '#d4508a', '#2aa5b8', '#9a6fd6'];

/** The list of results is the legend. */
export function runsChart(runs: readonly Run[]): EChartsCoreOption {
  const curves = runs.map(({ name, report }) => ({ name, history: report.value.history }));
  return {
    ...convergenceChart(curves),
    legend: { show: false },
    grid: { left: 64, right: 20, top: 16, bottom: 48 },
  };
}

export function solutionChart({ axis, abscissae, series }: Drawing): EChartsCoreOption {
  return {
    animation: false,
    legend: { top: 0 },
    grid: { left: 56, right: 20, top: 36, bottom: 48 },
    xAxis: {
      type: 'value',
      name: axis,
      nameLocation: 'middle',
      nameGap: 26,
      minInterval: abscissae ? 0 : 1,
      axisLine: { onZero: false },
    },
    yAxis: {
      type: 'value',
      axisLabel: {
        formatter: (value: number) =>
          value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6) ? String(value) : value.toExponential(1),
      },
    },
    series: series.map(({ name, values, style }) => ({
      type: 'line',
      name,
      sampling: 'minmax',
      showSymbol: style === 'dots',
      lineStyle: { width: style === 'dots' ? 0 : 2, type: style === 'dashed' ? 'dashed' : 'solid' },
      data: Array.from(values, (value, i) => [abscissae?.[i] ?? i, value]),
    })),
  };
}

/** Keeps a chart in an element, through changes of data, size and theme. */
export function useChart(
  element: Ref<HTMLElement | undefined>,
  option: () => EChartsCoreOption,
  dark: Ref<boolean>,
): void {
  const chart = shallowRef<EChartsType>();
  watch([element, dark], ([host, isDark], _, onCleanup) => {
    const made = (chart.value = host && init(host, isDark ? 'dark' : undefined, { renderer: 'svg' }));
    onCleanup(() => made?.dispose());
  });
  watchEffect(() => chart.value?.setOption({ ...option(), color: colours, backgroundColor: 'transparent' }, true));
  useResizeObserver(element, () => chart.value?.resize());
}
