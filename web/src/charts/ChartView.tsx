import { useCallback } from "preact/hooks";
import type { Chart } from "../documents/document";
import { language } from "../texts";
import { chartOption } from "./chartOption";
import { Drawing } from "./Drawing";
import { Figure } from "./Figure";
import { Legend, type LegendKey } from "./Legend";
import { bandOpacity, colour } from "./look";

const BAR_PIXELS = 26;

export function ChartView({ chart }: { chart: Chart }) {
  const option = useCallback((width: number) => chartOption(chart, width), [chart, language.value]);
  const columns = [
    chart.categories,
    ...chart.series.map((series) => series.column),
    ...chart.bands.flatMap((band) => [band.lower, band.upper]),
  ].map((column) => ({ ...column, above: "" }));
  const bars = chart.categories.values.length * (chart.stacked ? 1 : chart.series.length);
  return (
    <Figure title={chart.title} unit={chart.unit} note={chart.note} columns={columns}>
      <Drawing
        option={option}
        label={chart.alternative_text}
        height={chart.horizontal ? Math.max(200, 50 + bars * BAR_PIXELS) : undefined}
      />
      <Legend keys={legendKeys(chart)} />
    </Figure>
  );
}

function legendKeys(chart: Chart): LegendKey[] {
  const keys: LegendKey[] = [
    ...chart.series
      .filter((series) => series.in_legend)
      .map((series) => ({
        name: series.column.header,
        colour: colour(series.colour),
        look: series.look,
      })),
    ...chart.bands.map((band) => ({
      name: band.name,
      colour: colour(band.colour),
      look: "bar" as const,
      opacity: bandOpacity(band.is_inner) * 1.5,
    })),
  ];
  return keys.length > 1 ? keys : [];
}
