/**
 * The worker's life: it is started, given one request at a time, and replaced when it is cancelled
 * or has crashed. A request names all that it needs, so a new worker takes over with nothing lost.
 */

import { signal } from "@preact/signals";
import { archive, type Language, workerSource } from "../embedded";
import { StoredFile } from "../files/stored";
import { language } from "../texts";
import { decompress } from "../worker/archive";
import type { FromWorker, ToWorker } from "../worker/messages";
import type { Answer, Gives, Problem, RequestName, Takes } from "./answers";

interface Manner {
  isWanted?: () => boolean;
  /** The request has been made before, so SCB's earlier answers serve and nothing is fetched. */
  isRepeat?: boolean;
}

interface Job extends Manner {
  name: RequestName;
  json: string;
  files: StoredFile[];
  finish: (answer: Answer<unknown> | null) => void;
}

export interface Crash {
  cause: "start" | "memory" | "fault";
  details: string;
}

const SLOW_START_MS = 20_000;

export const isReady = signal(false);
export const isSlowToStart = signal(false);
/** The request that is being worked on, or that waits for the worker to start. */
export const activity = signal<RequestName | null>(null);
export const progress = signal<{ done: number; total: number } | null>(null);
export const crash = signal<Crash | null>(null);

let worker: Worker | undefined;
let slowStart: number | undefined;
let running: Job | undefined;
let waiting: Job[] = [];
const pathsInWorker = new Set<string>();

/**
 * The answer, or null if the work was cancelled, crashed, or was no longer wanted when its turn
 * came. Any `StoredFile` among the arguments reaches Python as a path.
 */
export function ask<Name extends RequestName>(
  name: Name,
  takes: Takes<Name>,
  manner: Manner = {},
): Promise<Answer<Gives<Name>> | null> {
  const files: StoredFile[] = [];
  const request = { name, language: language.peek(), arguments: takes };
  const json = JSON.stringify(request, (_key, value) => {
    if (!(value instanceof StoredFile)) return value;
    files.push(value);
    return { path: value.path };
  });
  if (crash.peek()?.cause === "start") return Promise.resolve(null);
  return new Promise((finish) => {
    waiting.push({ name, json, files, ...manner, finish: finish as Job["finish"] });
    advance();
  });
}

/** A text that is the same for the same arguments. */
export function keyOf(takes: unknown): string {
  return JSON.stringify(takes, (_key, value) => (value instanceof StoredFile ? value.path : value));
}

/** Frees the worker's copy of a file. It is sent again if a later request needs it. */
export function forget(file: StoredFile): void {
  if (pathsInWorker.delete(file.path)) tell({ kind: "forget", path: file.path });
}

/** A page opened from a file cannot interrupt Python, so the worker is ended. */
export function cancel(): void {
  const wasRunning = running !== undefined;
  abandonJobs();
  if (wasRunning) startWorker();
}

export function startWorker(): void {
  worker?.terminate();
  pathsInWorker.clear();
  isReady.value = false;
  clearTimeout(slowStart);
  slowStart = setTimeout(() => (isSlowToStart.value = !crash.value), SLOW_START_MS);
  try {
    // From a file, browsers refuse a module worker from any address but a data: URL.
    const address = `data:text/javascript,${encodeURIComponent(workerSource)}`;
    worker = new Worker(address, { type: "module" });
    worker.onmessage = (event) => receive(event.data);
    worker.onerror = (event) => crashed(event.message ?? "");
    sendPython(worker).catch((failure) => crashed(String(failure)));
  } catch (failure) {
    crashed(String(failure));
  }
}

/** The worker starts Python while the page reads and decompresses the packages. */
async function sendPython(to: Worker): Promise<void> {
  to.postMessage({ kind: "runtime", base64: await archive("runtime") } satisfies ToWorker);
  const archives = [
    await decompress(await archive("libraries")),
    await decompress(await archive("scbproj")),
  ];
  to.postMessage({ kind: "packages", archives } satisfies ToWorker, archives);
}

function tell(message: ToWorker): void {
  worker?.postMessage(message);
}

function advance(): void {
  while (isReady.peek() && !running && waiting.length) {
    const job = waiting.shift();
    if (job && (job.isWanted?.() ?? true)) begin(job);
    else job?.finish(null);
  }
  activity.value = (running ?? waiting[0])?.name ?? null;
}

function begin(job: Job): void {
  running = job;
  const newFiles = job.files.filter((file) => !pathsInWorker.has(file.path));
  for (const file of newFiles) pathsInWorker.add(file.path);
  tell({ kind: "request", json: job.json, newFiles, isRepeat: job.isRepeat });
}

function receive(message: FromWorker): void {
  if (message.kind === "progress") {
    progress.value = message;
  } else if (message.kind === "crash") {
    crashed(message.details);
  } else if (message.kind === "ready") {
    clearTimeout(slowStart);
    isReady.value = true;
  } else {
    const { value, problems } = JSON.parse(message.json);
    running?.finish({ value, problems: problems.map(inPageLanguage), files: message.files });
    running = undefined;
    progress.value = null;
  }
  advance();
}

function inPageLanguage(told: Record<Language, Problem>): Problem {
  return {
    ...told.sv,
    get message() {
      return told[language.value].message;
    },
    get question() {
      return told[language.value].question;
    },
  };
}

function crashed(details: string): void {
  const hadStarted = isReady.peek();
  const isMemory = /MemoryError|out of memory|allocation failed|\bOOM\b/i.test(details);
  crash.value = { cause: !hadStarted ? "start" : isMemory ? "memory" : "fault", details };
  abandonJobs();
  if (hadStarted) startWorker();
  else worker?.terminate();
}

function abandonJobs(): void {
  for (const job of [running, ...waiting]) job?.finish(null);
  running = undefined;
  waiting = [];
  progress.value = null;
  activity.value = null;
}
