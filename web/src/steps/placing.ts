/** Which of a step's inputs a file belongs in. */

import type { StepName } from "../engine/answers";
import type { Entry } from "../files/shelf";
import { beginAnew, fits, formOf, inputValue, setInput } from "./forms";
import { type Input, STEPS } from "./steps";

/** Puts each file where its contents belong. Gives those that the step now has. */
export function offerToStep(step: StepName, entries: Entry[]): Entry[] {
  const several = STEPS[step].inputs.find((input) => input.kind === "files");
  if (several) {
    const fitting = entries.filter((entry) => inputsFor(step, entry).length);
    if (fitting.length) addFiles(step, several, fitting);
    return fitting;
  }
  for (const entry of entries) place(step, entry, entries);
  return entries.filter((entry) => Object.values(formOf(step).values).includes(entry));
}

/** New tables after a step that is over begin a new one. A history is there to be added to. */
export function addFiles(step: StepName, input: Input, entries: Entry[]): void {
  if (entries.some((entry) => entry.holds("table"))) beginAnew(step);
  const earlier = (inputValue(step, input) ?? []) as Entry[];
  setInput(step, input.name, [...new Set([...earlier, ...entries])]);
}

/** A workbook that has a history too counts as a workbook, if the step takes one. */
export function inputsFor(step: StepName, entry: Entry): Input[] {
  const fitting = STEPS[step].inputs.filter(
    (input) => "holds" in input && fits(entry, input.holds),
  );
  const forWorkbooks = fitting.filter(
    (input) => "holds" in input && input.holds[0] === "assumptions",
  );
  return forWorkbooks.length ? forWorkbooks : fitting;
}

/** In a required input that is empty, or else in place of a file like it that did not come with it. */
function place(step: StepName, entry: Entry, together: Entry[]): void {
  const inputs = inputsFor(step, entry);
  const held = (input: Input) => formOf(step).values[input.name] as Entry | undefined;
  const isLike = (other?: Entry) => other?.holds("areas") === entry.holds("areas");
  const input =
    inputs.find((each) => !each.optional && !held(each)) ??
    inputs.find((each) => isLike(held(each)) && !together.includes(held(each) as Entry)) ??
    inputs.at(-1);
  if (!input) return;
  const replaced = held(input);
  setInput(step, input.name, entry);
  // The whole area's history moves that of the sub-areas on to their own input.
  const free = replaced && !isLike(replaced) && inputsFor(step, replaced).find((i) => !held(i));
  if (free) setInput(step, free.name, replaced);
}

/** Gives the next step the files that this one has made, and those that it has used, oldest first. */
export function handOver(from: StepName, to: StepName, made: Entry[]): void {
  const { values, used = [] } = formOf(from);
  if (to === "compare") {
    setInput(to, "a", values.workbook);
    setInput(to, "b", made[0]);
  } else {
    for (const entry of [...used, ...made]) offerToStep(to, [entry]);
  }
}
