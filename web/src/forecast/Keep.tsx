/** Keeps the sliders' answer as a scenario, in a copy of the workbook. */

import { useState } from "preact/hooks";
import { Bullets } from "../documents/DocumentView";
import type { KeptScenario, Problem, WhatIfSettings } from "../engine/answers";
import { keyOf } from "../engine/engine";
import { type Entry, putMade, remove } from "../files/shelf";
import type { StoredFile } from "../files/stored";
import { boundariesOf, chooseBoundaries } from "../maps/boundaries";
import { Field, onSubmit } from "../shell/Field";
import { make } from "../shell/making";
import { Warnings } from "../shell/Problems";
import { isUsedInStep } from "../steps/forms";
import { MadeFile } from "../steps/MadeFile";
import { t } from "../texts";
import { workbook } from "./current";

/** For each workbook, the scenarios kept from it. Each new copy has them all. */
const kept = new WeakMap<Entry, { scenarios: KeptScenario[]; copy: Entry }>();

async function copyWith(scenario: KeptScenario, file: StoredFile) {
  const original = workbook.value;
  const earlier = original && kept.get(original);
  const scenarios = [...(earlier?.scenarios ?? []), scenario];
  const answer = await make("keep_what_if", { file, scenarios });
  if (!original || !answer?.value || !answer.files[0]) return null;
  const last = earlier?.copy;
  if (last?.isUnsaved.value && last !== workbook.value && !isUsedInStep(last)) remove(last);
  const copy = putMade(answer.files[0]);
  copy.contents.value = answer.value.contents;
  chooseBoundaries(copy, boundariesOf(original) ?? null);
  kept.set(original, { scenarios, copy });
  return { copy, problems: answer.problems };
}

export function Keep(props: { file: StoredFile; settings: WhatIfSettings; rows: string[] }) {
  const { file, settings, rows } = props;
  const [name, setName] = useState("");
  const [made, setMade] = useState<{ copy: Entry; problems: Problem[]; from: string }>();
  // A copy is offered only while it holds what the page shows. It stays in the list of files.
  const from = keyOf([file, settings, name]);
  const offered = made?.from === from && made;
  async function keep(): Promise<void> {
    if (offered) return;
    const result = await copyWith({ ...settings, name: name.trim().replace(/\s+/g, " ") }, file);
    if (result) setMade({ ...result, from });
  }
  return (
    <form class="card keep" onSubmit={onSubmit(keep)}>
      <h2>{t("keep")}</h2>
      <Bullets items={rows} />
      <div class="fields-in-row screen-only">
        <Field label={t("scenario_name")}>
          {(control) => (
            <input
              {...control}
              type="text"
              required
              maxLength={60}
              value={name}
              onInput={(event) => setName(event.currentTarget.value)}
            />
          )}
        </Field>
        <button type="submit">{t("keep_button")}</button>
      </div>
      {offered && <Warnings problems={offered.problems} />}
      {offered ? (
        <MadeFile entry={offered.copy} />
      ) : (
        <p class="note screen-only">{t("keep_text")}</p>
      )}
    </form>
  );
}
