/** The open workbook and its run. It is run again when the file, options or language change. */

import { batch, computed, effect, signal } from "@preact/signals";
import type { Answer, Problem, Projection, Run, RunOptions } from "../engine/answers";
import { ask, forget } from "../engine/engine";
import { type Entry, shelf } from "../files/shelf";
import type { StoredFile } from "../files/stored";
import { boundariesOf } from "../maps/boundaries";
import { go } from "../shell/route";
import { language } from "../texts";

export interface Finished {
  projection: Projection;
  /** Null if the run was cancelled or crashed. */
  answer: Answer<Run> | null;
}

export const workbook = signal<Entry | null>(null);
export const options = signal<RunOptions>({});
export const finished = signal<Finished | null>(null);
export const isRunning = signal(false);
/** The last run that gave results. Its choices stay on offer while a later one is refused. */
export const lastSound = signal<{ projection: Projection; run: Run } | null>(null);
/** The last version of the file that ran before this one, to show what a save has changed. */
export const beforeSave = signal<StoredFile | null>(null);

const unopened = signal<{ file: StoredFile; instead: StoredFile; problem: Problem } | null>(null);
/** Set while the file's latest version cannot be opened, as when it is half saved. */
export const halfSaved = computed(() =>
  unopened.value?.file === workbook.value?.file.value ? unopened.value : null,
);

const map = computed(() => (workbook.value ? boundariesOf(workbook.value)?.file.value : undefined));

/** What the page shows, or is about to. */
export const wanted = computed<Projection | null>(() => {
  const file = halfSaved.value?.instead ?? workbook.value?.file.value;
  return file ? { ...options.value, file, map: map.value } : null;
});

export function optionsOf({ file: _file, map: _map, ...chosen }: Projection): RunOptions {
  return chosen;
}

export function selectWorkbook(entry: Entry | null, chosen: RunOptions = {}): void {
  if (entry === workbook.peek()) return;
  batch(() => {
    lastSound.value = beforeSave.value = finished.value = unopened.value = null;
    options.value = chosen;
    workbook.value = entry;
  });
}

export function openWorkbook(entry: Entry): void {
  batch(() => {
    selectWorkbook(entry);
    go("forecast", "summary");
  });
}

export function changeOptions(changed: RunOptions): void {
  options.value = { ...options.value, ...changed };
}

effect(() => {
  if (workbook.value && !shelf.value.includes(workbook.value)) selectWorkbook(null);
});

effect(() => {
  const projection = wanted.value;
  if (!projection || !language.value) return;
  let isWanted = true;
  isRunning.value = true;
  ask("run", { projection }, { isWanted: () => isWanted }).then(
    (answer) => isWanted && batch(() => finish(projection, answer)),
  );
  return () => {
    isWanted = false;
  };
});

function finish(projection: Projection, answer: Answer<Run> | null): void {
  const { file } = projection;
  const soundFile = lastSound.value?.projection.file;
  const isNewVersion = soundFile && soundFile !== file;
  const problem = answer?.problems.find(({ code, sheet }) => code.startsWith("files.") && !sheet);
  if (isNewVersion && problem && !answer?.value) {
    unopened.value = { file, instead: soundFile, problem };
    return;
  }
  isRunning.value = false;
  finished.value = { projection, answer };
  if (!answer?.value) return;
  if (isNewVersion) {
    if (beforeSave.value) forget(beforeSave.value);
    beforeSave.value = soundFile;
  }
  lastSound.value = { projection, run: answer.value };
}
