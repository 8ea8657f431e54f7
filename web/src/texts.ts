/** The page's own labels. They stand in the package's catalogue, in `page.toml`. */

import { effect, signal } from "@preact/signals";
import { constants, type Language } from "./embedded";

const STORAGE_KEY = "scbproj-language";

function firstLanguage(): Language {
  let wanted = navigator.languages.some((code) => code.startsWith("sv")) ? "sv" : "en";
  try {
    wanted = localStorage.getItem(STORAGE_KEY) ?? wanted;
  } catch {
    // An office's policy may forbid storage.
  }
  return wanted === "sv" ? "sv" : "en";
}

export const language = signal(firstLanguage());

effect(() => {
  document.documentElement.lang = language.value;
});

export function chooseLanguage(chosen: Language): void {
  language.value = chosen;
  try {
    localStorage.setItem(STORAGE_KEY, chosen);
  } catch {
    // The choice then lasts until the page is closed.
  }
}

/** A label, with `{name}` filled in. `{count:one|many}` picks a form by number. */
export function t(key: string, values: Record<string, string | number> = {}): string {
  const text = constants.texts[key]?.[language.value];
  if (text === undefined) throw new Error(`page.toml lacks "${key}".`);
  return text.replace(/\{(\w+)(?::([^|}]*)\|([^}]*))?\}/g, (_field, name, one, many) => {
    if (one === undefined) return String(values[name]);
    return values[name] === 1 ? one : many;
  });
}
