/** What the builder put in the HTML file, beside this script. */

import type { Archives } from "./worker/messages";

export type Language = "sv" | "en";

interface Constants {
  version: string;
  texts: Record<string, Record<Language, string>>;
  areas: { code: string; name: string }[];
  /** In bytes. */
  largestFile: number;
}

function content(id: string): string {
  const text = document.getElementById(id)?.textContent;
  if (!text) throw new Error(`The file is incomplete: it lacks "${id}".`);
  return text;
}

export const constants: Constants = JSON.parse(content("constants"));
export const workerSource: string = JSON.parse(content("worker"));

export function licences(): Record<string, string> {
  return JSON.parse(content("licences"));
}

/** They stand after the script, so that the page is drawn before they have been read. */
export function archives(): Archives {
  return {
    runtime: content("archive-runtime"),
    libraries: content("archive-libraries"),
    scbproj: content("archive-scbproj"),
  };
}
