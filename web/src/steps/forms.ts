/** What the user has filled in for each step, and its result. Both last while other views are shown. */

import { signal } from "@preact/signals";
import type { Answer, Content, StepName, StepResult } from "../engine/answers";
import { ask } from "../engine/engine";
import { Entry, putMade, shelf } from "../files/shelf";
import { workbook } from "../forecast/current";
import { type Input, isStep, STEPS } from "./steps";

export type InputValue = Entry | Entry[] | string | number | undefined;

export interface Form {
  values: Record<string, InputValue>;
  /** The user's answers to the import's questions, by the question's id. */
  answers: Record<string, string>;
  isRunning?: boolean;
  result?: { answer: Answer<StepResult>; made: Entry[] };
}

const forms = signal<Partial<Record<StepName, Form>>>({});

export function formOf(step: StepName): Form {
  return forms.value[step] ?? { values: {}, answers: {} };
}

function update(step: StepName, changed: Partial<Form>): void {
  forms.value = { ...forms.value, [step]: { ...formOf(step), ...changed } };
}

/** A result is taken away when its inputs change, and so are answers about other files. */
export function setInput(step: StepName, name: string, value: InputValue): void {
  const { values, answers, result } = formOf(step);
  update(step, {
    values: { ...values, [name]: value },
    answers: name === "files" ? {} : answers,
    result: result?.answer.value ? undefined : result,
  });
}

export function answerQuestion(step: StepName, id: string, value: string): void {
  update(step, { answers: { ...formOf(step).answers, [id]: value } });
}

export function fits(entry: Entry, holds: Content[]): boolean {
  return holds.some((content) => entry.holds(content));
}

/** What an input stands at. Until it is set, the first that takes a workbook has the open one. */
export function inputValue(step: StepName, input: Input): InputValue {
  const value = formOf(step).values[input.name];
  if (Array.isArray(value)) return value.filter((entry) => shelf.value.includes(entry));
  if (value instanceof Entry) return shelf.value.includes(value) ? value : undefined;
  const takesWorkbook = input.kind === "file" && input.holds.includes("assumptions");
  return value ?? (takesWorkbook ? (workbook.value ?? undefined) : undefined);
}

/** Puts each file in an input that can use it: an empty one if there is one. False if none could. */
export function offerToStep(step: string, entries: Entry[]): boolean {
  if (!isStep(step)) return false;
  const placed = entries.filter((entry) => {
    const fitting = STEPS[step].inputs.filter((each) => "holds" in each && fits(entry, each.holds));
    const values = formOf(step).values;
    const isEmpty = (input: Input) => !input.optional && !values[input.name];
    const input = fitting.find(isEmpty) ?? fitting[0];
    if (input?.kind === "files") {
      const earlier = (inputValue(step, input) ?? []) as Entry[];
      setInput(step, input.name, [...new Set([...earlier, entry])]);
    } else if (input) {
      setInput(step, input.name, entry);
    }
    return input;
  });
  return placed.length > 0;
}

export async function runStep(step: StepName): Promise<void> {
  const sent = (value: InputValue): unknown =>
    Array.isArray(value) ? value.map(sent) : value instanceof Entry ? value.file.value : value;
  const inputs = STEPS[step].inputs.map((input) => [input.name, sent(inputValue(step, input))]);
  update(step, { isRunning: true, result: undefined });
  const { answers } = formOf(step);
  if (Object.keys(answers).length) inputs.push(["answers", answers]);
  const answer = await ask(step, Object.fromEntries(inputs));
  const made = answer?.files.map(putMade) ?? [];
  for (const entry of made) entry.contents.value = answer?.value?.contents ?? [];
  update(step, { isRunning: false, result: answer ? { answer, made } : undefined });
}

/** Gives the next step the files that this one used and made. */
export function handOver(from: StepName, to: StepName, made: Entry[]): void {
  const used = Object.fromEntries(STEPS[from].inputs.map((i) => [i.name, inputValue(from, i)]));
  const values: Form["values"] =
    to === "compare"
      ? { a: used.workbook, b: made[0] }
      : { workbook: used.workbook, history: used.history ?? made[0] };
  for (const [name, value] of Object.entries(values)) if (value) setInput(to, name, value);
}
