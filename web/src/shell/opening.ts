/** Where a dropped or chosen file leads. */

import { signal } from "@preact/signals";
import { Unreadable } from "../files/disk";
import type { Entry } from "../files/shelf";
import { openWorkbook, workbook } from "../forecast/current";
import { offerToStep } from "../steps/forms";
import { t } from "../texts";
import { alertMessage } from "./making";
import { go, route } from "./route";

/** How many sets of files are on their way in. A step must not run without them. */
export const arriving = signal(0);

/** The files, with what each holds, or none if one cannot be read. */
export async function identified(taking: Promise<Entry[]>): Promise<Entry[]> {
  arriving.value++;
  try {
    const entries = await taking;
    await Promise.all(entries.map((entry) => entry.identify()));
    return entries;
  } catch (failure) {
    if (!(failure instanceof Unreadable)) throw failure;
    alertMessage.value = t("unreadable", { name: failure.message });
    return [];
  } finally {
    arriving.value--;
  }
}

/** A step that is shown gets the files it can use. Otherwise their contents decide. */
export async function open(taking: Promise<Entry[]>): Promise<void> {
  const entries = await identified(taking);
  const { view, part } = route.value;
  if (!entries.length || (view === "step" && offerToStep(part, entries))) return;
  const assumptions = entries.find((entry) => entry.holds("assumptions"));
  if (assumptions) {
    if (assumptions !== workbook.value || view !== "forecast") openWorkbook(assumptions);
    return;
  }
  const step = entries.some((entry) => entry.holds("table")) ? "import_tables" : "estimate";
  if (offerToStep(step, entries)) go("step", step);
}
