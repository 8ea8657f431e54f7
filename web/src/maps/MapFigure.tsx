import { useMemo, useState } from "preact/hooks";
import { Figure } from "../charts/Figure";
import { shown } from "../documents/numbers";
import { changeOptions, finished, options } from "../forecast/current";
import type { Colouring, Layout } from "./map";

const LINE_HEIGHT = 11;

interface Props {
  layout: Layout;
  colouring: Colouring;
}

/** The area under the pointer, and where on the drawing, as fractions of its size. */
interface Pointed {
  area: number;
  x: number;
  y: number;
}

export function MapFigure({ layout, colouring, note }: Props & { note: string }) {
  const [pointed, setPointed] = useState<Pointed | null>(null);
  // The areas are not drawn again when only the pointer moves.
  const areas = useMemo(() => <Areas {...{ layout, colouring }} />, [layout, colouring]);
  const outlined = layout.shapes.filter(
    ({ area }) => area !== null && (area === pointed?.area || colouring.chosen.includes(area)),
  );
  return (
    <Figure title={colouring.title} unit="" note={note} columns={colouring.table.columns}>
      <ul class="map-legend">
        {colouring.legend.map(({ label, fill }) => (
          <li key={label}>
            <span style={{ background: fill }} />
            {label}
          </li>
        ))}
      </ul>
      <div class="map-drawing">
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the list of areas does the same by keyboard */}
        <svg
          viewBox={`0 0 ${layout.width} ${layout.height}`}
          role="img"
          aria-label={colouring.alternative_text}
          onPointerMove={(event) => setPointed(pointedAt(event))}
          onPointerLeave={() => setPointed(null)}
          onClick={(event) => choose(pointedAt(event))}
        >
          {areas}
          <path class="map-outline" d={outlined.map(({ path }) => path).join("")} />
        </svg>
        {pointed && <Values colouring={colouring} {...pointed} />}
      </div>
    </Figure>
  );
}

function pointedAt({ target, currentTarget, clientX, clientY }: MouseEvent): Pointed | null {
  const { area } = (target as SVGElement).dataset;
  const { left, top, width, height } = (currentTarget as SVGElement).getBoundingClientRect();
  if (!area) return null;
  return { area: Number(area), x: (clientX - left) / width, y: (clientY - top) / height };
}

/** A second click on the chosen area goes back to all. The list of regions begins with "all". */
function choose(pointed: Pointed | null): void {
  const region = pointed && finished.value?.answer?.value?.regions[pointed.area + 1]?.value;
  if (region) changeOptions({ region: region === options.value.region ? undefined : region });
}

function Areas({ layout, colouring }: Props) {
  const shade = (area: number | null) => colouring.legend[colouring.classes[area ?? -1] ?? -1];
  return (
    <>
      <g class="map-areas">
        {layout.shapes.map(({ area, path }, index) => (
          <path key={index} d={path} data-area={area} fill={shade(area)?.fill} />
        ))}
      </g>
      {layout.frames.map(([x, y, width, height], index) => (
        <rect key={index} {...{ x, y, width, height }} />
      ))}
      {layout.labels.map(({ x, y, lines, area }, index) => (
        <text key={index} class={area === null ? "map-letter" : undefined} fill={shade(area)?.ink}>
          {lines.map((line, at) => (
            <tspan key={at} x={x} y={y + (at - (lines.length - 1) / 2) * LINE_HEIGHT}>
              {line}
            </tspan>
          ))}
        </text>
      ))}
    </>
  );
}

/** It opens towards the middle, so that it stays on the drawing. */
function Values({ colouring, area, x, y }: Pointed & { colouring: Colouring }) {
  const [names, ...figures] = colouring.table.columns;
  const away = (fraction: number) => (fraction > 0.5 ? "calc(-100% - 0.75rem)" : "0.75rem");
  const style = { left: `${100 * x}%`, top: `${100 * y}%`, translate: `${away(x)} ${away(y)}` };
  return (
    <div class="map-values screen-only" style={style}>
      <strong>{names?.values[area]}</strong>
      {figures.map(({ header, values, style }) => (
        <p key={header}>
          {header} <b class="figure">{shown(values[area], style) || "–"}</b>
        </p>
      ))}
    </div>
  );
}
