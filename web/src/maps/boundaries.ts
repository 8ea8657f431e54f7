/** Which file of boundaries goes with which workbook. */

import { signal } from "@preact/signals";
import { type Entry, shelf } from "../files/shelf";
import { remark } from "../shell/alerts";
import { t } from "../texts";

/** By workbook. Null is a choice of no map. */
const chosen = signal(new Map<Entry, Entry | null>());
/** Boundaries that came while no workbook was open. */
let waiting: Entry | undefined;

export function boundaryFiles(): Entry[] {
  return shelf.value.filter((entry) => entry.holds("boundaries") || /\.geojson$/i.test(entry.name));
}

/** The user's choice, or else the file that is named as the workbook is. */
export function boundariesOf(workbook: Entry): Entry | undefined {
  const choice = chosen.value.get(workbook);
  const name = workbook.name.replace(/\.\w+$/, ".geojson");
  return boundaryFiles().find((each) =>
    choice === undefined ? each.name === name : each === choice,
  );
}

export function chooseBoundaries(workbook: Entry, boundaries: Entry | null): void {
  chosen.value = new Map(chosen.value).set(workbook, boundaries);
}

/** Gives boundaries to the workbook that came with them, or the open one. Returns the other files. */
export function takeBoundaries(entries: Entry[], open: Entry | null): Entry[] {
  const others = entries.filter((entry) => !entry.holds("boundaries"));
  const arrived = entries.findLast((entry) => entry.holds("boundaries"));
  const workbook = others.find((entry) => entry.holds("assumptions")) ?? (arrived && open);
  waiting = arrived ?? waiting;
  if (waiting && workbook) {
    chooseBoundaries(workbook, waiting);
    waiting = undefined;
  } else if (arrived) {
    remark.value = () => t("maps.waiting", { name: arrived.name });
  }
  return others;
}
