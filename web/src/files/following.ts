/** Reads a file again when it has been saved, so that no step works on an outdated version. */

import { read } from "./disk";
import { type Entry, shelf } from "./shelf";
import { StoredFile } from "./stored";

const INTERVAL_MS = 250;
/** Excel saves by renaming, so a file may be gone for a moment without being lost. */
const PATIENCE_MS = 15_000;

const seen = new WeakMap<FileSystemFileHandle, { stamp: string; at: number }>();

export async function followFiles(): Promise<never> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, INTERVAL_MS));
    for (const entry of shelf.peek()) await look(entry);
  }
}

async function look(entry: Entry): Promise<void> {
  const handle = entry.handle.peek();
  if (!handle) return;
  const last = seen.get(handle) ?? { stamp: "", at: Date.now() };
  seen.set(handle, last);
  try {
    const file = await handle.getFile();
    const stamp = `${file.lastModified} ${file.size}`;
    if (stamp !== last.stamp && file.size) {
      const { bytes } = await read(file);
      const isNew = !isEqual(bytes, entry.file.peek().bytes);
      if (isNew && entry.handle.peek() === handle)
        entry.file.value = new StoredFile(entry.name, bytes);
    }
    seen.set(handle, { stamp, at: Date.now() });
  } catch {
    if (Date.now() - last.at > PATIENCE_MS) entry.handle.value = null;
  }
}

function isEqual(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}
