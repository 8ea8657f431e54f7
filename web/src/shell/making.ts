/** Requests that only make files. */

import type { RequestName, Takes } from "../engine/answers";
import { ask, keyOf } from "../engine/engine";
import { download } from "../files/disk";
import { clearAlerts, tellErrors } from "./alerts";

const underWay = new Set<string>();

/** The answer, or null if the same files are already being made. A refusal is told to the user. */
export async function make<Name extends RequestName>(name: Name, takes: Takes<Name>) {
  const key = keyOf([name, takes]);
  if (underWay.has(key)) return null;
  underWay.add(key);
  clearAlerts();
  const answer = await ask(name, takes);
  underWay.delete(key);
  tellErrors(answer?.problems ?? []);
  return answer;
}

export async function makeAndDownload<Name extends RequestName>(name: Name, takes: Takes<Name>) {
  for (const file of (await make(name, takes))?.files ?? []) download(file);
}
