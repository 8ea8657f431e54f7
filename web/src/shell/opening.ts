/** Where a dropped or chosen file leads. */

import { signal } from "@preact/signals";
import { ask } from "../engine/engine";
import { type Entry, remove } from "../files/shelf";
import { openWorkbook, workbook } from "../forecast/current";
import { takeBoundaries } from "../maps/boundaries";
import { offerToStep } from "../steps/placing";
import { isStep } from "../steps/steps";
import { t } from "../texts";
import { clearAlerts, remark, tellErrors } from "./alerts";
import { go, route } from "./route";

/** How many sets of files are on their way in. A step must not run without them. */
export const arriving = signal(0);

/** The files, with what each holds. One that is of no use, or whose reading is cancelled, goes. */
export async function identified(taking: Promise<Entry[]>): Promise<Entry[]> {
  arriving.value++;
  clearAlerts();
  try {
    const entries = await taking;
    await Promise.all(entries.map(identify));
    return entries.filter((entry) => entry.contents.value.length);
  } finally {
    arriving.value--;
  }
}

async function identify(entry: Entry): Promise<void> {
  const answer = await ask("identify", { file: entry.file.value });
  tellErrors(answer?.problems ?? []);
  if (answer?.value) entry.contents.value = answer.value.contents;
  if (!entry.contents.value.length) remove(entry);
}

/** Opens the files, and names those that could not be used together with the others. */
export async function open(taking: Promise<Entry[]>): Promise<void> {
  const entries = takeBoundaries(await identified(taking), workbook.value);
  const used = use(entries);
  const others = entries.filter((entry) => !used.includes(entry));
  const names = others.map((entry) => entry.name).join(", ");
  if (names) remark.value = () => t("not_opened", { names, count: others.length });
}

/** A step that is shown gets the files it can use. Otherwise their contents decide. */
function use(entries: Entry[]): Entry[] {
  const { view, part } = route.value;
  const taken = view === "step" && isStep(part) ? offerToStep(part, entries) : [];
  if (taken.length || !entries.length) return taken;
  const assumptions = entries.find((entry) => entry.holds("assumptions"));
  if (assumptions) {
    if (assumptions !== workbook.value || view !== "forecast") openWorkbook(assumptions);
    return [assumptions];
  }
  const step = entries.some((entry) => entry.holds("table")) ? "import_tables" : "estimate";
  go("step", step);
  return offerToStep(step, entries);
}
