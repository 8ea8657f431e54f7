/** Documents as `scbproj/browser/serialising.py` sends them. The page knows nothing of their subject. */

import type { MapBlock } from "../maps/map";

export type Value = string | number | null;

export type NumberStyle =
  | "whole"
  | "count"
  | "signed"
  | "thousands"
  | "millions"
  | "decimal1"
  | "decimal2"
  | "decimal3"
  | "risk"
  | "percent"
  | "percent2"
  | "signed_percent"
  | "general";

export type Style = NumberStyle | "text" | "prose";

export interface Column {
  header: string;
  values: Value[];
  style: Style;
  /** A heading over the header, shared with the neighbours that have the same. */
  above: string;
}

export interface Table {
  title: string;
  note: string;
  columns: Column[];
  bold_rows: number[];
}

export interface Series {
  column: Column;
  look: "line" | "dashed" | "bar";
  /** A place in the palette. */
  colour: number;
  in_legend: boolean;
}

/** An interval, drawn as an area between two columns. */
export interface Band {
  name: string;
  lower: Column;
  upper: Column;
  colour: number;
  is_inner: boolean;
}

export interface Chart {
  title: string;
  note: string;
  alternative_text: string;
  unit: string;
  categories: Column;
  series: Series[];
  bands: Band[];
  stacked: boolean;
  horizontal: boolean;
  from_zero: boolean;
  /** How many of the first categories are observed. After them lines are dashed and bars pale. */
  observed: number;
}

export interface Pyramid {
  title: string;
  years: number[];
  ages: Column;
  /** Men and then women, each with its persons by year and age. */
  sides: { name: string; persons: number[][] }[];
}

export type Block =
  | { kind: "heading" | "lead" | "body" | "note"; text: string }
  | { kind: "bullets"; items: string[] }
  | { kind: "numbers"; numbers: [label: string, number: string][] }
  | { kind: "table"; table: Table }
  | { kind: "charts"; items: Chart[] }
  | { kind: "pyramid"; pyramid: Pyramid }
  | MapBlock;

export interface Document {
  /** Short, for choosing among documents. */
  name: string;
  title: string;
  notes: string[];
  blocks: Block[];
}
