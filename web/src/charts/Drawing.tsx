/** The one place where ECharts draws. It draws SVG, which prints sharply. */

import type { EChartsOption } from "echarts";
import { BarChart, LineChart } from "echarts/charts";
import { GridComponent, MarkAreaComponent, TooltipComponent } from "echarts/components";
import { type EChartsType, init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isPrinting } from "../documents/printing";
import { TEXT } from "./look";

use([BarChart, LineChart, GridComponent, MarkAreaComponent, TooltipComponent, SVGRenderer]);

/** In pixels: the width between the margins of an A4 page, and a height that fits three. */
const PAPER = { width: 660, height: 195 };

interface Props {
  /** The chart for a drawing of this width. */
  option: (width: number) => EChartsOption;
  label: string;
  /** By default the style sheet's. */
  height?: number;
}

export function Drawing({ option, label, height }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType | null>(null);
  const latest = useRef({ option, height });
  latest.current = { option, height };

  function draw(size?: { width: number; height: number }): void {
    if (!frame.current) return;
    const { clientWidth, clientHeight } = frame.current;
    const { width, height } = size ?? { width: clientWidth, height: clientHeight };
    if (!width) return;
    chart.current ??= init(frame.current, null, { renderer: "svg", width, height });
    if (chart.current.getWidth() !== width || chart.current.getHeight() !== height) {
      chart.current.resize({ width, height });
    }
    const options = { animation: false, textStyle: TEXT, ...latest.current.option(width) };
    chart.current.setOption(options, { notMerge: true });
    chart.current.getZr().flush();
  }

  useLayoutEffect(() => {
    // A chart is first drawn when it comes near the screen, so that a long page opens at once.
    const nearby = new IntersectionObserver(
      (entries) => !chart.current && entries.some((entry) => entry.isIntersecting) && draw(),
      { rootMargin: "300px" },
    );
    const resized = new ResizeObserver(() => chart.current && !isPrinting.value && draw());
    const print = () =>
      draw(
        isPrinting.value ? { ...PAPER, height: latest.current.height ?? PAPER.height } : undefined,
      );
    if (isPrinting.value) print();
    for (const observer of [nearby, resized]) frame.current && observer.observe(frame.current);
    for (const type of ["beforeprint", "afterprint"]) addEventListener(type, print);
    return () => {
      for (const observer of [nearby, resized]) observer.disconnect();
      for (const type of ["beforeprint", "afterprint"]) removeEventListener(type, print);
      chart.current?.dispose();
    };
  }, []);

  useLayoutEffect(() => {
    if (chart.current) draw();
  }, [option]);

  const style = height ? { height: `${height}px` } : undefined;
  return <div ref={frame} class="drawing" style={style} role="img" aria-label={label} />;
}
