/** The worker: hands each request to `scbproj.browser`, and its answer and files to the page. */

import type { PyodideAPI } from "pyodide";
import { earlierAnswer, http } from "./http";
import type { Bytes, FromWorker, NamedBytes, ToWorker } from "./messages";
import { install, startPython, writeFile } from "./python";

const OUTPUT = "/output";

let starting: Promise<PyodideAPI>;
let pyodide: PyodideAPI;
let answer: (json: string, output: string, report: typeof progress, call: typeof http) => string;

function tell(message: FromWorker): void {
  postMessage(message);
}

function progress(done: number, total: number): void {
  tell({ kind: "progress", done, total });
}

async function prepare(packages: ArrayBuffer[]): Promise<void> {
  pyodide = await starting;
  install(pyodide, packages);
  pyodide.FS.mkdirTree(OUTPUT);
  const dispatch = pyodide.pyimport("scbproj.browser.dispatch");
  dispatch.prepare();
  answer = dispatch.answer;
  tell({ kind: "ready" });
}

function takeOutput(): NamedBytes[] {
  const names: string[] = pyodide.FS.readdir(OUTPUT);
  return names
    .filter((name) => name !== "." && name !== "..")
    .map((name) => {
      const bytes = pyodide.FS.readFile(`${OUTPUT}/${name}`) as Bytes;
      pyodide.FS.unlink(`${OUTPUT}/${name}`);
      return { name, bytes };
    });
}

async function receive(message: ToWorker): Promise<void> {
  if (message.kind === "runtime") {
    starting = startPython(message.base64);
    return;
  }
  if (message.kind === "packages") return prepare(message.archives);
  if (message.kind === "forget") return pyodide.FS.unlink(message.path);
  for (const { path, bytes } of message.newFiles) writeFile(pyodide, path, bytes);
  const json = answer(message.json, OUTPUT, progress, message.isRepeat ? earlierAnswer : http);
  tell({ kind: "answer", json, files: takeOutput() });
}

function crash(failure: unknown): void {
  const details = failure instanceof Error ? failure.message : JSON.stringify(failure);
  tell({ kind: "crash", details });
}

addEventListener("message", (event) => receive(event.data).catch(crash));
addEventListener("unhandledrejection", (event) => crash(event.reason));
