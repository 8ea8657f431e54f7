import { computed, signal } from "@preact/signals";
import { route } from "../shell/route";

export const isPrinting = signal(false);
addEventListener("beforeprint", () => (isPrinting.value = true));
addEventListener("afterprint", () => (isPrinting.value = false));

/** Paper has no button for showing more, so it gets every row and chart, and so does its preview. */
export const showsAll = computed(() => isPrinting.value || route.value.part === "printout");
