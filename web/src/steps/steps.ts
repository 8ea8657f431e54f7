/** The year's steps: what each asks for. Labels are `STEP_INPUT` in the catalogue. */

import type { Content, StepName } from "../engine/answers";

export type Input = { name: string; optional?: boolean } & (
  | { kind: "file" | "files"; holds: Content[] }
  | { kind: "scenario"; of: string }
  | { kind: "area" | "year" | "years" }
  | { kind: "choice"; choices: string[] }
);

export interface Step {
  inputs: Input[];
  /** Steps that can go on with the file that this one makes. */
  next?: StepName[];
}

const history = { name: "history", kind: "file", holds: ["history", "areas"] } satisfies Input;
const workbook: Input = { name: "workbook", kind: "file", holds: ["assumptions"] };
export const subAreas: Input = {
  name: "sub_areas",
  kind: "choice",
  choices: ["regso", "deso"],
  optional: true,
};
const lastYear: Input = { name: "last_year", kind: "year", optional: true };

export const STEPS: Record<StepName, Step> = {
  start: {
    inputs: [
      { name: "area", kind: "area" },
      subAreas,
      lastYear,
      { name: "files", kind: "files", holds: ["table"], optional: true },
    ],
  },
  import_tables: {
    inputs: [
      { name: "files", kind: "files", holds: ["table", "history", "areas"], optional: true },
      { name: "area", kind: "area", optional: true },
      subAreas,
      { name: "first_year", kind: "year", optional: true },
    ],
    next: ["estimate", "subareas", "followup", "rollover"],
  },
  estimate: { inputs: [history, lastYear] },
  subareas: { inputs: [workbook, { ...history, holds: ["areas"] }] },
  followup: { inputs: [workbook, history], next: ["rollover"] },
  rollover: {
    inputs: [
      workbook,
      { ...history, holds: ["history"] },
      { name: "regions", kind: "file", holds: ["areas"], optional: true },
      lastYear,
    ],
    next: ["compare"],
  },
  compare: {
    inputs: [
      { name: "a", kind: "file", holds: ["assumptions"] },
      { name: "scenario_a", kind: "scenario", of: "a", optional: true },
      { name: "b", kind: "file", holds: ["assumptions"] },
      { name: "scenario_b", kind: "scenario", of: "b", optional: true },
    ],
  },
  backtest: { inputs: [history, { name: "base_years", kind: "years", optional: true }] },
};

export function isStep(name: string): name is StepName {
  return Object.hasOwn(STEPS, name);
}
