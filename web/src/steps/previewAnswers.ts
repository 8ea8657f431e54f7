/** The preview's data, and the answers that the user gives on it, each as [hint, name, answer]. */

import type { Choice, StepName } from "../engine/answers";
import type { StoredFile } from "../files/stored";
import { formOf, setExtraAnswers } from "./forms";

export const HEADING_KINDS = ["measure", "year", "sex", "age", "region", "origin"] as const;
export type HeadingKind = (typeof HEADING_KINDS)[number];
export type Heading = Partial<Record<HeadingKind, string>>;

export interface PreviewColumn {
  letter: string;
  name: string;
  cells: string[];
  /** What it is called in an answer about its kind, and in one about its heading. */
  key: string;
  heading_key: string;
  kind: string;
  /** Only a column of values has one. */
  heading?: Heading;
}

export interface PreviewedTable {
  sheet: string;
  title: string;
  columns: PreviewColumn[];
  more_columns: number;
}

export interface Previewed {
  files: { name: string; sheets: string[]; tables: PreviewedTable[] }[];
  kinds: Choice[];
  measures: Choice[];
}

export interface TablesAndAnswers {
  files: StoredFile[];
  answers: string[][];
}

export function given(step: StepName, hint: string): string[][] {
  return (formOf(step).extraAnswers ?? []).filter((each) => each[0] === hint);
}

export function answersTo(step: StepName, hint: string, name: string): string[] {
  return given(step, hint).flatMap(([, own, answer]) => (own === name ? [answer ?? ""] : []));
}

export function setAnswers(step: StepName, hint: string, name: string, answers: string[]): void {
  const others = (formOf(step).extraAnswers ?? []).filter(([h, n]) => h !== hint || n !== name);
  setExtraAnswers(step, [...others, ...answers.map((answer) => [hint, name, answer])]);
}

/** A heading is answered as `measure:births,sex:men`. */
export function headingText(heading: Heading): string {
  const filled = Object.entries(heading).filter(([, label]) => label);
  return filled.map(([kind, label]) => `${kind}:${label}`).join(",");
}

export function headingOf(text = ""): Heading {
  const parts = text.split(/,(?=\w+:)/).filter(Boolean);
  return Object.fromEntries(parts.map((part) => part.split(/:(.*)/).slice(0, 2)));
}
