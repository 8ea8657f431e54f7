/** A `Chart` as ECharts' options. */

import type { EChartsOption, LineSeriesOption, SeriesOption } from "echarts";
import type { Band, Chart, Series } from "../documents/document";
import { shown, tick } from "../documents/numbers";
import { t } from "../texts";
import { bandOpacity, colour, GRID, MUTED, pointedAt, RULE, TOOLTIP, tooltip } from "./look";

const PIXELS_PER_YEAR_LABEL = 52;

export function chartOption(chart: Chart, width: number): EChartsOption {
  const hasBars = chart.series.some((series) => series.look === "bar");
  const style = (chart.series[0]?.column ?? chart.bands[0]?.lower)?.style ?? "count";
  const categoryAxis = {
    type: "category" as const,
    data: chart.categories.values.map((value) => shown(value, chart.categories.style)),
    boundaryGap: hasBars,
    inverse: chart.horizontal,
    axisLine: { lineStyle: { color: RULE }, onZero: hasBars },
    axisTick: { show: false },
    axisLabel: chart.horizontal
      ? { color: MUTED, interval: 0, width: width * 0.4, overflow: "truncate" as const }
      : { color: MUTED, interval: labelled(chart, width) },
  };
  const valueAxis = {
    type: "value" as const,
    scale: !chart.from_zero,
    splitNumber: 4,
    splitLine: { lineStyle: { color: GRID } },
    axisLabel: { color: MUTED, hideOverlap: true, formatter: (v: number) => tick(v, style) },
  };
  return {
    grid: { left: 2, right: 18, top: 10, bottom: 2, outerBoundsMode: "same" },
    xAxis: chart.horizontal ? valueAxis : categoryAxis,
    yAxis: chart.horizontal ? categoryAxis : valueAxis,
    tooltip: {
      ...TOOLTIP,
      axisPointer: { type: hasBars ? "shadow" : "line" },
      formatter: (hovered) => valuesAt(chart, pointedAt(hovered)),
    },
    series: [
      ...forecastShading(chart),
      ...chart.bands.flatMap(band),
      ...chart.series.flatMap((series) => drawn(chart, series)),
    ],
  };
}

/** Years and ages are labelled at round figures, as many as there is room for. */
function labelled({ categories: { values } }: Chart, width: number) {
  const [first, last] = [values[0], values.at(-1)];
  if (typeof first !== "number" || typeof last !== "number") return "auto" as const;
  const room = (width - 60) / PIXELS_PER_YEAR_LABEL;
  const step = [1, 2, 5, 10, 20, 50].find((step) => (last - first) / step <= room) ?? 100;
  return (index: number) => Number(values[index]) % step === 0;
}

function drawn(chart: Chart, series: Series): SeriesOption[] {
  const { values } = series.column;
  const color = colour(series.colour);
  if (series.look === "bar") {
    const stack = chart.stacked ? "bars" : undefined;
    const data = values.map((value, index) => ({
      value: value ?? "-",
      itemStyle: { opacity: chart.observed && index >= chart.observed ? 0.6 : 1 },
    }));
    return [{ type: "bar", data, color, stack, barMaxWidth: 36, silent: true }];
  }
  const line = (data: typeof values, isDashed: boolean): LineSeriesOption => ({
    type: "line",
    data,
    color,
    // The first line is the main one, and stays in sight where others run along it.
    z: series === chart.series[0] ? 4 : 3,
    symbol: "circle",
    symbolSize: 7,
    showSymbol: data.filter((value) => value !== null).length === 1,
    lineStyle: { width: 2.25, type: isDashed ? [6, 3.5] : "solid" },
    emphasis: { disabled: true },
  });
  if (!chart.observed || series.look === "dashed") return [line(values, series.look === "dashed")];
  const observed = values.map((value, index) => (index < chart.observed ? value : null));
  const forecast = values.map((value, index) => (index >= chart.observed - 1 ? value : null));
  const hasLine = (part: typeof values) => part.filter((value) => value !== null).length > 1;
  if (!hasLine(observed)) return [line(values, true)];
  return hasLine(forecast) ? [line(observed, false), line(forecast, true)] : [line(values, false)];
}

/** An unseen line along the lower bound, with the band's thickness stacked on it. */
function band({ lower, upper, colour: place, is_inner }: Band, index: number): LineSeriesOption[] {
  const thickness = upper.values.map((value, at) =>
    value === null ? null : Number(value) - Number(lower.values[at]),
  );
  const shared = {
    type: "line",
    stack: `band ${index}`,
    stackStrategy: "all",
    symbol: "none",
    silent: true,
    lineStyle: { opacity: 0 },
    emphasis: { disabled: true },
  } as const;
  return [
    { ...shared, data: lower.values },
    {
      ...shared,
      data: thickness,
      areaStyle: { color: colour(place), opacity: bandOpacity(is_inner) },
    },
  ];
}

function forecastShading({ observed, categories, horizontal, series }: Chart): LineSeriesOption[] {
  if (horizontal || !observed || observed >= categories.values.length) return [];
  const first = series.some((each) => each.look === "bar") ? observed : observed - 1;
  const label = {
    position: "insideTopLeft",
    formatter: () => t("forecast"),
    color: MUTED,
  } as const;
  return [
    {
      type: "line",
      data: [],
      markArea: {
        silent: true,
        z: 0,
        itemStyle: { color: "rgba(20, 60, 100, 0.04)" },
        label: { ...label, fontSize: 11 },
        data: [[{ xAxis: first }, { xAxis: categories.values.length - 1 }]],
      },
    },
  ];
}

function valuesAt(chart: Chart, index: number): HTMLElement {
  const at = (column: Series["column"]) => shown(column.values[index], column.style);
  const rows = [
    ...chart.series.map(({ column, colour: place }) => ({
      colour: colour(place),
      name: column.header,
      value: at(column),
    })),
    ...chart.bands.map(({ name, lower, upper, colour: place, is_inner }) => ({
      colour: `${colour(place)}${is_inner ? "66" : "33"}`,
      name,
      value: at(lower) && `${at(lower)} – ${at(upper)}`,
    })),
  ];
  return tooltip(
    at(chart.categories),
    rows.filter((row) => row.value),
  );
}
