/** The requests that `scbproj/browser/` takes, and the shape of its answers. */

import type { Chart, Document, Table } from "../documents/document";
import type { StoredFile } from "../files/stored";
import type { MapRequest } from "../maps/map";
import type { Previewed, TablesAndAnswers } from "../steps/previewAnswers";
import type { NamedBytes } from "../worker/messages";

/** Its texts follow the page's language. */
export interface Problem {
  code: string;
  severity: "error" | "warning" | "note";
  file: string;
  sheet: string;
  cells: string;
  message: string;
  question: Question | null;
  /** Fetching from SCB failed, so the tables must be downloaded by hand. */
  is_unreachable: boolean;
}

export interface Choice {
  value: string;
  label: string;
}

/** What a table does not say, and the user can. For `text`, the choices only suggest. */
export interface Question {
  hint: string;
  name: string;
  prompt: string;
  kind: "one" | "several" | "text";
  choices: Choice[];
}

/** `value` is null when the input was refused, and `problems` then says why. */
export interface Answer<Value> {
  value: Value | null;
  problems: Problem[];
  files: NamedBytes[];
}

/** `areas` is a history of several areas, and `history` one that can be the whole area's. */
export type Content = "assumptions" | "history" | "areas" | "table" | "boundaries";

export interface RunOptions {
  scenario?: string;
  region?: string;
  last_year?: number;
  simulations?: number;
  seed?: number;
}

/** A workbook, and how to run it. */
export interface Projection extends RunOptions {
  file: StoredFile;
  /** The boundaries of its areas. */
  map?: StoredFile;
}

export interface Slider {
  key: string;
  label: string;
  /** The ends, in per cent. */
  least: number;
  most: number;
}

export interface Run {
  title: string;
  stamps: string[];
  first_year: number;
  last_year: number;
  scenario: string;
  scenarios: Choice[];
  regions: Choice[];
  topics: Choice[];
  sliders: Slider[];
  /** The years by which building can be put off: 0 without a housing plan. */
  longest_delay: number;
  exports: string[];
}

export interface WhatIfSettings {
  percents: Record<string, number>;
  first_year: number;
  full_year: number;
  delay: number;
}

export type KeptScenario = WhatIfSettings & { name: string };

export interface WhatIf {
  sentence: string;
  rows: string[];
  groups: Choice[];
  chart: Chart;
  table: Table;
}

export interface StepResult {
  lines: string[];
  /** What the file that the step made holds. */
  contents: Content[];
  documents: Document[];
}

export interface TableLink {
  label: string;
  url: string;
  advice: string;
}

export type StepName =
  | "start"
  | "import_tables"
  | "estimate"
  | "subareas"
  | "followup"
  | "rollover"
  | "compare"
  | "backtest";

export type StepInputs = Record<string, unknown>;

/** For each request: what it takes, and what it gives. */
export type Requests = {
  identify: [{ file: StoredFile }, { contents: Content[] }];
  example: [{ kind: string }, object];
  template: [{ kind: string; first_year?: number; last_year?: number; open_age?: number }, object];
  run: [{ projection: Projection }, Run];
  usable_options: [{ projection: Projection }, (keyof RunOptions)[]];
  topic: [{ projection: Projection; topic: string }, Document[]];
  map_view: MapRequest;
  changes: [{ before: StoredFile; after: Projection }, { sentence: string }];
  reasons: [{ before: StoredFile; after: Projection }, { documents: Document[] }];
  export: [{ projection: Projection; kind: string }, object];
  marked_copy: [{ file: StoredFile }, object];
  what_if: [{ projection: Projection; settings: WhatIfSettings; group: string }, WhatIf];
  keep_what_if: [{ file: StoredFile; scenarios: KeptScenario[] }, { contents: Content[] }];
  scenario_names: [{ file: StoredFile }, Choice[]];
  preview_tables: [TablesAndAnswers, Previewed];
  save_description: [TablesAndAnswers, object];
  table_links: [{ area: string; sub_areas?: string }, { how: string; links: TableLink[] }];
} & Record<StepName, [StepInputs, StepResult]>;

export type RequestName = keyof Requests;
export type Takes<Name extends RequestName> = Requests[Name][0];
export type Gives<Name extends RequestName> = Requests[Name][1];
