/** Maps as `scbproj/browser/map_json.py` and `map_requests.py` send them. */

import type { Table } from "../documents/document";
import type { Choice, Projection } from "../engine/answers";

/** An `area` is a row of the colouring's table. Lengths are pixels of the map's own size. */
export interface Layout {
  width: number;
  height: number;
  shapes: { area: number | null; path: string }[];
  frames: [x: number, y: number, width: number, height: number][];
  labels: { x: number; y: number; lines: string[]; area: number | null }[];
}

export interface Colouring {
  title: string;
  alternative_text: string;
  legend: { label: string; fill: string; ink: string }[];
  /** Each area's place in the legend. */
  classes: number[];
  table: Table;
  chosen: number[];
}

export interface MapBlock {
  kind: "map";
  layout: Layout;
  colouring: Colouring;
  /** Whether it has controls for what it shows. */
  adjustable: boolean;
  note: string;
}

export interface View {
  subject: string;
  measure: string;
  year: number;
}

export type MapRequest = [
  View & { projection: Projection },
  { colouring: Colouring; subjects: Choice[]; years: [first: number, last: number] },
];
