/** What the page has to tell about the user's last action. Each is worded when it is drawn. */

import { signal } from "@preact/signals";
import type { Problem } from "../engine/answers";

type Wording = () => string;

export const failures = signal<Wording[]>([]);
export const remark = signal<Wording | null>(null);

export function clearAlerts(): void {
  failures.value = [];
  remark.value = null;
}

export function tellFailure(wording: Wording): void {
  failures.value = [...failures.value, wording];
}

export function tellErrors(problems: Problem[]): void {
  for (const problem of problems) {
    if (problem.severity === "error") tellFailure(() => problem.message);
  }
}
