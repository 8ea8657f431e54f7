/** The files that the user has opened or made. The page holds them, so a new worker finds them. */

import { computed, signal } from "@preact/signals";
import type { Content } from "../engine/answers";
import { forget } from "../engine/engine";
import type { NamedBytes } from "../worker/messages";
import { StoredFile } from "./stored";

export class Entry {
  /** The latest version. */
  readonly file;
  /** What Python found in it. Empty until then. */
  readonly contents = signal<Content[]>([]);
  /** Where the file is on disk, if the browser lets the page read it again. */
  readonly handle = signal<FileSystemFileHandle | null>(null);
  /** It was made here, and exists nowhere else. */
  readonly isUnsaved = signal(false);
  /** The user has it on disk, to open in Excel. */
  readonly isOnDisk = signal(false);

  constructor(file: StoredFile) {
    this.file = signal(file);
  }

  get name(): string {
    return this.file.value.name;
  }

  holds(content: Content): boolean {
    return this.contents.value.includes(content);
  }
}

/** Oldest first. */
export const shelf = signal<Entry[]>([]);

export const hasUnsaved = computed(() => shelf.value.some((entry) => entry.isUnsaved.value));

/** A file of the user's: a new version of `earlier`, or else one more file. */
export function putOpened({ name, bytes }: NamedBytes, earlier?: Entry): Entry {
  const file = new StoredFile(earlier?.name ?? freeName(name), bytes);
  const entry = earlier ?? new Entry(file);
  entry.file.value = file;
  entry.isOnDisk.value = true;
  shelf.value = [...shelf.value.filter((each) => each !== entry), entry];
  return entry;
}

/** A file made here. It gets a name of its own, so that it never replaces another. */
export function putMade({ name, bytes }: NamedBytes): Entry {
  const entry = new Entry(new StoredFile(freeName(name), bytes));
  entry.isUnsaved.value = true;
  shelf.value = [...shelf.value, entry];
  return entry;
}

/** An example is easily made again, so nothing is lost by leaving it unsaved. */
export function putExample(file: NamedBytes): Entry {
  const entry = putMade(file);
  entry.isUnsaved.value = false;
  return entry;
}

export function remove(entry: Entry): void {
  shelf.value = shelf.value.filter((each) => each !== entry);
  forget(entry.file.value);
}

function freeName(wanted: string): string {
  let name = wanted;
  for (let number = 2; shelf.value.some((entry) => entry.name === name); number++) {
    name = wanted.replace(/(\.\w+)?$/, `-${number}$1`);
  }
  return name;
}
