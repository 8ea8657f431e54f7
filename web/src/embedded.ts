/** What the builder put in the HTML file, beside this script. */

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

/**
 * An archive as base64, once the browser has read that far. The archives stand after the script,
 * so that the page is drawn before they have been read.
 */
export async function archive(name: "runtime" | "libraries" | "scbproj"): Promise<string> {
  const id = `archive-${name}`;
  while (document.readyState === "loading" && !document.getElementById(id)?.nextSibling) {
    await new Promise((resolve) => setTimeout(resolve));
  }
  return content(id);
}
