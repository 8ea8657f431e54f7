/** What the user has filled in for each step, and its result. Both last while other views are shown. */

import { signal } from "@preact/signals";
import type { Answer, Content, Problem, Question, StepName, StepResult } from "../engine/answers";
import { ask } from "../engine/engine";
import { Entry, putMade, shelf } from "../files/shelf";
import { workbook } from "../forecast/current";
import type { Bytes, NamedBytes } from "../worker/messages";
import { type Input, isStep, STEPS } from "./steps";

export type InputValue = Entry | Entry[] | string | number | undefined;

/** A question that the import has asked, the problem that gave rise to it, and the answers. */
export interface Posed {
  question: Question;
  problem: Problem;
  answers: string[];
}

export interface Form {
  values: Record<string, InputValue>;
  questions: Posed[];
  isRunning?: boolean;
  result?: {
    answer: Answer<StepResult>;
    made: Entry[];
    /** The step's figures as CSV files in a zip file, if it has any. */
    csv?: NamedBytes;
    read: Map<Entry, Bytes>;
  };
}

const forms = signal<Partial<Record<StepName, Form>>>({});

export function formOf(step: StepName): Form {
  return forms.value[step] ?? { values: {}, questions: [] };
}

function update(step: StepName, changed: Partial<Form>): void {
  forms.value = { ...forms.value, [step]: { ...formOf(step), ...changed } };
}

/** A result goes when its inputs change, and the questions go when a table is taken away. */
export function setInput(step: StepName, name: string, value: InputValue): void {
  const { values, questions, result } = formOf(step);
  const before = values[name];
  const hasLostFile = Array.isArray(before) && before.some((f) => ![value].flat().includes(f));
  update(step, {
    values: { ...values, [name]: value },
    questions: hasLostFile ? [] : questions,
    result: result?.answer.value || hasLostFile ? undefined : result,
  });
}

function isSame(one: Question, other: Question): boolean {
  return one.hint === other.hint && one.name === other.name;
}

export function answerQuestion(step: StepName, question: Question, answers: string[]): void {
  const answered = (posed: Posed) =>
    isSame(posed.question, question) ? { ...posed, answers } : posed;
  update(step, { questions: formOf(step).questions.map(answered) });
}

export function forgetAnswers(step: StepName): void {
  update(step, { questions: [], result: undefined });
}

/** The questions that have been answered, and after them those that the problems now raise. */
function withNewQuestions(earlier: Posed[], problems: Problem[]): Posed[] {
  const questions = earlier.filter(({ answers }) => answers.length);
  for (const problem of problems) {
    const { question } = problem;
    if (question && !questions.some((posed) => isSame(posed.question, question))) {
      questions.push({ question, problem, answers: [] });
    }
  }
  return questions;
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
      // Files that come after a finished run begin a new one.
      const isFinished = formOf(step).result?.answer.value;
      const earlier = isFinished ? [] : ((inputValue(step, input) ?? []) as Entry[]);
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
  // The form keeps what it was run with, also when another workbook is opened.
  const values: Form["values"] = Object.fromEntries(
    STEPS[step].inputs.map((input) => [input.name, inputValue(step, input)]),
  );
  const inputs = Object.entries(values).map(([name, value]) => [name, sent(value)]);
  const files = Object.values(values)
    .flat()
    .filter((value) => value instanceof Entry);
  const read = new Map(files.map((entry) => [entry, entry.file.value.bytes]));
  update(step, { values, isRunning: true, result: undefined });
  const { questions } = formOf(step);
  const answers = questions.flatMap(({ question: { hint, name }, answers }) =>
    answers.map((answer) => [hint, name, answer]),
  );
  if (answers.length) inputs.push(["answers", answers]);
  const answer = await ask(step, Object.fromEntries(inputs));
  const csv = answer?.files.find(({ name }) => name.endsWith(".zip"));
  const made = answer?.files.filter((file) => file !== csv).map(putMade) ?? [];
  for (const entry of made) entry.contents.value = answer?.value?.contents ?? [];
  update(step, {
    isRunning: false,
    questions: answer ? withNewQuestions(questions, answer.problems) : questions,
    result: answer ? { answer, made, csv, read } : undefined,
  });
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
