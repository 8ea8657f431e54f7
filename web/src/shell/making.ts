/** Requests that only make files, and a message for when that fails. */

import { signal } from "@preact/signals";
import type { RequestName, Takes } from "../engine/answers";
import { ask } from "../engine/engine";
import { download } from "../files/disk";

export const alertMessage = signal("");

/** The files that a request makes. If it is refused, the user is told why. */
export async function make<Name extends RequestName>(name: Name, takes: Takes<Name>) {
  const answer = await ask(name, takes);
  const errors = answer?.problems.filter((problem) => problem.severity === "error") ?? [];
  alertMessage.value = errors.map((problem) => problem.message).join(" ");
  return answer?.files ?? [];
}

export async function makeAndDownload<Name extends RequestName>(name: Name, takes: Takes<Name>) {
  for (const file of await make(name, takes)) download(file);
}
