import type { EChartsOption, SeriesOption } from "echarts";
import { useCallback, useEffect, useState } from "preact/hooks";
import type { Column, Pyramid } from "../documents/document";
import { shown, tick } from "../documents/numbers";
import { Icon } from "../shell/Icon";
import { language, t } from "../texts";
import { Drawing } from "./Drawing";
import { Figure } from "./Figure";
import { Legend } from "./Legend";
import { colour, GRID, INK, MUTED, pointedAt, TOOLTIP, tooltip } from "./look";

const SIDE_COLOURS = [colour(0), colour(3)];
const MS_PER_YEAR = 250;

export function PyramidView({ pyramid }: { pyramid: Pyramid }) {
  const last = pyramid.years.length - 1;
  const [chosen, setChosen] = useState(last);
  const [isPlaying, setIsPlaying] = useState(false);
  const index = Math.min(chosen, last);
  const year = String(pyramid.years[index]);

  useEffect(() => {
    if (!isPlaying) return;
    if (index === last) return setIsPlaying(false);
    const timer = setTimeout(() => setChosen(index + 1), MS_PER_YEAR);
    return () => clearTimeout(timer);
  }, [isPlaying, index]);

  function playOrPause(): void {
    if (!isPlaying && index === last) setChosen(0);
    setIsPlaying(!isPlaying);
  }

  const option = useCallback(() => pyramidOption(pyramid, index), [pyramid, index, language.value]);
  const title = `${pyramid.title} ${year}`;
  return (
    <Figure title={title} unit="" columns={[pyramid.ages, ...columns(pyramid, index)]}>
      <div class="year-slider screen-only">
        <button type="button" class="small" onClick={playOrPause}>
          <Icon name={isPlaying ? "pause" : "play"} />
          {t(isPlaying ? "pause" : "play")}
        </button>
        <input
          type="range"
          min={0}
          max={last}
          value={index}
          aria-label={t("year")}
          aria-valuetext={year}
          onInput={(event) => setChosen(event.currentTarget.valueAsNumber)}
        />
        <output>{year}</output>
      </div>
      <Drawing option={option} label={t("chart_label", { title })} height={400} />
      <Legend
        keys={[
          ...pyramid.sides.map(({ name }, side) => ({
            name,
            colour: SIDE_COLOURS[side] ?? INK,
            look: "bar" as const,
          })),
          { name: String(pyramid.years[0]), colour: INK, look: "line" },
        ]}
      />
    </Figure>
  );
}

/** Each sex in the chosen year, and then in the first year. */
function columns(pyramid: Pyramid, index: number): Column[] {
  return [...new Set([index, 0])].flatMap((year) =>
    pyramid.sides.map((side) => ({
      header: `${side.name} ${pyramid.years[year]}`,
      values: side.persons[year] ?? [],
      style: "count" as const,
      above: "",
    })),
  );
}

/** The axis is the same in every year, so that the years can be compared. */
function pyramidOption(pyramid: Pyramid, index: number): EChartsOption {
  const largest = Math.max(
    1,
    ...pyramid.sides.flatMap((s) => s.persons.map((p) => Math.max(...p))),
  );
  const isSingleYears = pyramid.ages.values.length > 30;
  const series = pyramid.sides.flatMap(({ persons }, side): SeriesOption[] => {
    const outwards = (year: number) => persons[year]?.map((count) => (side ? count : -count));
    return [
      {
        type: "bar",
        data: outwards(index),
        color: SIDE_COLOURS[side],
        stack: "year",
        barCategoryGap: isSingleYears ? "0%" : "10%",
        silent: true,
      },
      {
        type: "line",
        data: outwards(0),
        color: INK,
        step: "middle",
        symbol: "none",
        lineStyle: { width: 1 },
      },
    ];
  });
  const valuesAt = (age: number) =>
    tooltip(
      `${pyramid.ages.header} ${pyramid.ages.values[age]}`,
      columns(pyramid, index).map((column, place) => ({
        colour: SIDE_COLOURS[place] ?? INK,
        name: column.header,
        value: shown(column.values[age], "count"),
      })),
    );
  return {
    grid: { left: 2, right: 18, top: 26, bottom: 2, outerBoundsMode: "same" },
    xAxis: {
      type: "value",
      min: -largest * 1.05,
      max: largest * 1.05,
      splitNumber: 8,
      splitLine: { lineStyle: { color: GRID } },
      axisLabel: {
        color: MUTED,
        hideOverlap: true,
        showMinLabel: false,
        showMaxLabel: false,
        formatter: (value: number) => tick(Math.abs(value), "count"),
      },
    },
    yAxis: {
      type: "category",
      name: pyramid.ages.header,
      nameGap: 8,
      nameTextStyle: { color: MUTED, align: "right" },
      data: pyramid.ages.values.map(String),
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      axisLabel: { color: MUTED, interval: isSingleYears ? 9 : 0 },
    },
    tooltip: { ...TOOLTIP, formatter: (hovered) => valuesAt(pointedAt(hovered)) },
    series,
  };
}
