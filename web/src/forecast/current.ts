/** The open workbook and its run. It is run again when the file, options or language change. */

import { batch, effect, signal } from "@preact/signals";
import type { Answer, Projection, Run, RunOptions } from "../engine/answers";
import { ask, forget } from "../engine/engine";
import { type Entry, shelf } from "../files/shelf";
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
/** The last version of the file that ran before this one, to show what a save has changed. */
export const beforeSave = signal<Projection | null>(null);

let lastSound: Projection | null = null;

export function openWorkbook(entry: Entry): void {
  batch(() => {
    if (entry !== workbook.value) {
      lastSound = beforeSave.value = finished.value = null;
      options.value = {};
      workbook.value = entry;
    }
    go("forecast", "summary");
  });
}

export function changeOptions(changed: RunOptions): void {
  options.value = { ...options.value, ...changed };
}

effect(() => {
  if (workbook.value && !shelf.value.includes(workbook.value)) {
    workbook.value = finished.value = null;
  }
});

effect(() => {
  if (!workbook.value || !language.value) return;
  const projection = { ...options.value, file: workbook.value.file.value };
  let isWanted = true;
  isRunning.value = true;
  ask("run", { projection }, () => isWanted).then(
    (answer) => isWanted && finish(projection, answer),
  );
  return () => {
    isWanted = false;
  };
});

function finish(projection: Projection, answer: Answer<Run> | null): void {
  batch(() => {
    isRunning.value = false;
    finished.value = { projection, answer };
    if (!answer?.value) return;
    if (lastSound && lastSound.file !== projection.file) {
      if (beforeSave.value) forget(beforeSave.value.file);
      beforeSave.value = lastSound;
    }
    lastSound = projection;
  });
}
