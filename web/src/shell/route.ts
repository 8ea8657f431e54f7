/** Which view is shown. It stands in the address after #, so that the back button works. */

import { signal } from "@preact/signals";

export type View = "home" | "forecast" | "step" | "guide" | "about";

function fromAddress(): { view: string; part: string } {
  const [view, part] = location.hash.slice(1).split("/");
  return { view: view || "home", part: part ?? "" };
}

export const route = signal(fromAddress());

addEventListener("hashchange", () => {
  const { view, part } = fromAddress();
  if (view !== route.value.view || part !== route.value.part) route.value = { view, part };
});

export function address(view: View, part = ""): string {
  return part ? `#${view}/${part}` : `#${view}`;
}

export function go(view: View, part = ""): void {
  location.hash = address(view, part);
  route.value = { view, part };
}
