/** Files in and out of the browser. Edge and Chrome give handles, by which a file is read again. */

import { constants } from "../embedded";
import { tellFailure } from "../shell/alerts";
import { route } from "../shell/route";
import { t } from "../texts";
import type { NamedBytes } from "../worker/messages";
import { type Entry, putOpened, shelf } from "./shelf";
import { StoredFile } from "./stored";

declare global {
  interface Window {
    showOpenFilePicker?(options: { multiple: boolean }): Promise<FileSystemFileHandle[]>;
    showSaveFilePicker?(options: { suggestedName: string }): Promise<FileSystemFileHandle>;
  }
  interface DataTransferItem {
    getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
  }
}

/** Fails for a folder, a file that another program has locked, and one that is too large. */
export async function read(file: File): Promise<NamedBytes> {
  if (file.size > constants.largestFile) throw new RangeError(file.name);
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/**
 * The entry that a file is a new version of. A handle tells for certain. Otherwise the name must
 * do, but not when a step is given a file, since two rounds may well have the same name.
 */
async function earlierVersion(name: string, handle: FileSystemHandle | null) {
  for (const entry of shelf.value) {
    const known = entry.handle.value;
    if (handle && known) {
      if (await handle.isSameEntry(known)) return entry;
    } else if (entry.name === name && !entry.isUnsaved.value && route.value.view !== "step") {
      return entry;
    }
  }
}

/** The file's entry, or none if it cannot be read. The user is then told. */
async function shelve(file: File, handle: FileSystemHandle | null = null): Promise<Entry[]> {
  const content = await read(file).catch(() => null);
  if (!content) {
    const values = { name: file.name, megabytes: constants.largestFile / 1e6 };
    const isTooLarge = file.size > constants.largestFile;
    tellFailure(() => (isTooLarge ? t("too_large", values) : t("unreadable", values)));
    return [];
  }
  const entry = putOpened(content, await earlierVersion(file.name, handle));
  entry.handle.value = handle?.kind === "file" ? (handle as FileSystemFileHandle) : null;
  return [entry];
}

/** The handles must be asked for before the drop event ends. */
export async function takeDropped(transfer: DataTransfer): Promise<Entry[]> {
  const dropped = [...transfer.items].map((item) => ({
    file: item.getAsFile(),
    handle: item.getAsFileSystemHandle?.().catch(() => null),
  }));
  const entries = [];
  for (const { file, handle } of dropped) if (file) entries.push(await shelve(file, await handle));
  return entries.flat();
}

export async function pickFiles(multiple: boolean): Promise<Entry[]> {
  const handles = await window.showOpenFilePicker?.({ multiple }).catch(unlessDismissed([]));
  if (handles) {
    const taken = handles.map(async (handle) => shelve(await handle.getFile(), handle));
    return (await Promise.all(taken)).flat();
  }
  const input = Object.assign(document.createElement("input"), { type: "file", multiple });
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  return (await Promise.all([...(input.files ?? [])].map((file) => shelve(file)))).flat();
}

/** A dialogue that the user closes gives `nothing`. One that a policy forbids gives undefined. */
function unlessDismissed<Nothing>(nothing: Nothing) {
  return (failure: Error) => (failure.name === "AbortError" ? nothing : undefined);
}

export function download({ name, bytes }: NamedBytes): void {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Saves a file where the user chooses, so that it can be followed. Otherwise it is downloaded. */
export async function save(entry: Entry): Promise<void> {
  const { name, bytes } = entry.file.value;
  const picking = window.showSaveFilePicker?.({ suggestedName: name });
  const handle = await picking?.catch(unlessDismissed(null));
  if (handle === null) return;
  if (handle && (await write(handle, bytes))) {
    if (handle.name !== name) entry.file.value = new StoredFile(handle.name, bytes);
    entry.handle.value = handle;
  } else {
    download({ name, bytes });
  }
  entry.isUnsaved.value = false;
  entry.isOnDisk.value = true;
}

async function write(handle: FileSystemFileHandle, bytes: NamedBytes["bytes"]): Promise<boolean> {
  try {
    const stream = await handle.createWritable();
    await stream.write(bytes);
    await stream.close();
    return true;
  } catch {
    return false;
  }
}
