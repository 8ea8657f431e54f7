/** The modelled examples. An open one follows the page's language, until it is saved. */

import { effect, untracked } from "@preact/signals";
import type { Language } from "../embedded";
import type { Choice } from "../engine/answers";
import { ask } from "../engine/engine";
import { type Entry, putExample, shelf } from "../files/shelf";
import { lastSound, options, selectWorkbook, workbook } from "../forecast/current";
import { make } from "../shell/making";
import { open } from "../shell/opening";
import { language } from "../texts";

const examples = new WeakMap<Entry, { kind: string; language: Language }>();

const isWorkbook = (entry: Entry) => entry.name.endsWith(".xlsx");

/** The example in the page's language. One that is in the list, and unsaved, is not made again. */
async function example(kind: string): Promise<Entry[]> {
  const wanted = { kind, language: language.value };
  const isWanted = (entry: Entry) =>
    examples.get(entry)?.kind === kind && examples.get(entry)?.language === wanted.language;
  const found = shelf.value.find((entry) => isWanted(entry) && !entry.isOnDisk.value);
  if (found) return [found];
  const made = (await make("example", { kind }))?.files.map(putExample) ?? [];
  for (const entry of made.filter(isWorkbook)) examples.set(entry, wanted);
  return made;
}

export function openExample(kind: string): void {
  open(example(kind));
}

/** Scenarios and groups of areas have other names in the other language, but the same order. */
async function translateOpenExample(): Promise<void> {
  const [old, wanted] = [workbook.value, language.value];
  const made = old && !old.isOnDisk.value && examples.get(old);
  if (!made || made.language === wanted) return;
  const entry = (await example(made.kind)).find(isWorkbook);
  if (!entry) return;
  entry.contents.value = old.contents.value;
  const run = (await ask("run", { projection: { file: entry.file.value } }))?.value;
  if (!run || workbook.value !== old || language.value !== wanted) return;
  const before = lastSound.value?.run;
  const renamed = (name: string | undefined, from: Choice[] = [], to: Choice[] = []) =>
    to[from.findIndex(({ value }) => value === name)]?.value;
  const scenario = renamed(options.value.scenario, before?.scenarios, run.scenarios);
  const region = renamed(options.value.region, before?.regions, run.regions);
  selectWorkbook(entry, { ...options.value, scenario, region });
}

effect(() => {
  if (language.value) untracked(translateOpenExample);
});
