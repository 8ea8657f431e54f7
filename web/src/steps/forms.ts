/** What the user has filled in for each step, and its result. Both last while other views are shown. */

import { signal } from "@preact/signals";
import type { Language } from "../embedded";
import type {
  Answer,
  Content,
  Problem,
  Question,
  StepInputs,
  StepName,
  StepResult,
} from "../engine/answers";
import { ask } from "../engine/engine";
import { Entry, putMade, shelf } from "../files/shelf";
import { workbook } from "../forecast/current";
import { boundariesOf, chooseBoundaries } from "../maps/boundaries";
import { language } from "../texts";
import type { Bytes, NamedBytes } from "../worker/messages";
import { type Input, STEPS } from "./steps";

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
  /** Answers to no question that was posed, each as its hint, name and answer. */
  extraAnswers?: string[][];
  isRunning?: boolean;
  /** An input was changed while the step ran, so its result was dropped. */
  isOvertaken?: boolean;
  /** The workbooks and histories that the step has been done with, oldest first. */
  used?: Entry[];
  result?: {
    answer: Answer<StepResult>;
    made: Entry[];
    /** The step's figures as CSV files in a zip file, if it has any. */
    csv?: NamedBytes;
    read: Map<Entry, Bytes>;
    sent: StepInputs;
    /** What the step said, in each language that it has been done in. */
    told: Partial<Record<Language, StepResult | null>>;
  };
}

const forms = signal<Partial<Record<StepName, Form>>>({});

export function formOf(step: StepName): Form {
  const form = forms.value[step] ?? { values: {}, questions: [] };
  const inPageLanguage = (posed: Posed) => ({
    ...posed,
    question: posed.problem.question ?? posed.question,
  });
  return { ...form, questions: form.questions.map(inPageLanguage) };
}

export function isUsedInStep(entry: Entry): boolean {
  return Object.values(forms.value).some(({ values }) => Object.values(values).includes(entry));
}

function update(step: StepName, changed: Partial<Form>): void {
  forms.value = { ...forms.value, [step]: { ...formOf(step), ...changed } };
}

/** A result goes when its inputs change, and the questions go when a table is taken away. */
export function setInput(step: StepName, name: string, value: InputValue): void {
  const { values, result } = formOf(step);
  const before = values[name];
  const hasLostFile = Array.isArray(before) && before.some((f) => ![value].flat().includes(f));
  if (hasLostFile) forgetAnswers(step);
  update(step, {
    values: { ...values, [name]: value },
    result: result?.answer.value || hasLostFile ? undefined : result,
  });
}

/**
 * Empties the tables and the areas to fetch of a step that is over, for its next use. Warnings may
 * ask for more tables, so a step that has any is over only when its file has been put to use.
 */
export function beginAnew(step: StepName): void {
  const { result } = formOf(step);
  const isWarned = result?.answer.problems.some(({ severity }) => severity === "warning");
  const isUsed = result?.made.some((entry) => entry === workbook.value || isUsedInStep(entry));
  if (!result?.answer.value || (isWarned && !isUsed)) return;
  forgetAnswers(step);
  for (const { name, kind, optional } of STEPS[step].inputs) {
    if (optional && kind !== "year") setInput(step, name, undefined);
  }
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
  update(step, { questions: [], extraAnswers: [], result: undefined });
}

export function setExtraAnswers(step: StepName, extraAnswers: string[][]): void {
  update(step, { extraAnswers });
}

/** All the answers, as they are sent. */
export function answersOf(step: StepName): string[][] {
  const { questions, extraAnswers = [] } = formOf(step);
  const given = questions.flatMap(({ question: { hint, name }, answers }) =>
    answers.map((answer) => [hint, name, answer]),
  );
  return [...given, ...extraAnswers];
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

export async function runStep(step: StepName): Promise<void> {
  const asSent = (value: InputValue): unknown =>
    Array.isArray(value) ? value.map(asSent) : value instanceof Entry ? value.file.value : value;
  // The form keeps what it was run with, also when another workbook is opened.
  const values: Form["values"] = Object.fromEntries(
    STEPS[step].inputs.map((input) => [input.name, inputValue(step, input)]),
  );
  const sent = Object.fromEntries(Object.entries(values).map(([name, v]) => [name, asSent(v)]));
  if (answersOf(step).length) sent.answers = answersOf(step);
  const entries = (among: InputValue[]) => among.filter((value) => value instanceof Entry);
  const files = entries(Object.values(values).flat());
  const read = new Map(files.map((entry) => [entry, entry.file.value.bytes]));
  const askedIn = language.value;
  update(step, { values, isRunning: true, isOvertaken: false, result: undefined });

  const answer = await ask(step, sent);
  const { questions, used = [], values: valuesNow } = formOf(step);
  update(step, { isRunning: false, isOvertaken: Boolean(answer) && valuesNow !== values });
  if (!answer || valuesNow !== values) return;
  const csv = answer.files.find(({ name }) => name.endsWith(".zip"));
  const made = shelveMade(answer, values.workbook);
  update(step, {
    questions: withNewQuestions(questions, answer.problems),
    used: answer.value ? [...used, ...entries(Object.values(values))] : used,
    result: { answer, made, csv, read, sent, told: { [askedIn]: answer.value } },
  });
}

/** The workbook, and then any boundaries. It gets those as its map, or else the old workbook's. */
function shelveMade({ files, value }: Answer<StepResult>, old: InputValue): Entry[] {
  const shelved = (ending: string) =>
    files.filter(({ name }) => name.endsWith(ending)).map(putMade);
  const [workbooks, boundaries] = [shelved(".xlsx"), shelved(".geojson")];
  const map = boundaries[0] ?? (old instanceof Entry && boundariesOf(old));
  for (const entry of boundaries) entry.contents.value = ["boundaries"];
  for (const entry of workbooks) {
    entry.contents.value = value?.contents ?? [];
    if (map) chooseBoundaries(entry, map);
  }
  return [...workbooks, ...boundaries];
}

/** Does a finished step again for its words in the page's language. Its files stay as they are. */
export async function translateResult(step: StepName): Promise<void> {
  const [{ result }, wanted] = [formOf(step), language.value];
  if (!result?.answer.value || result.told[wanted]) return;
  const isWanted = () => formOf(step).result === result && language.value === wanted;
  const value = (await ask(step, result.sent, { isWanted, isRepeat: true }))?.value;
  if (!value || !isWanted()) return;
  update(step, { result: { ...result, told: { ...result.told, [wanted]: value } } });
}
