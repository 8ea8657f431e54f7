import type { Bytes } from "../worker/messages";

let count = 0;

/** One version of a file. It never changes, so Python may remember its results by the path. */
export class StoredFile {
  readonly path: string;
  readonly readAt = new Date();

  constructor(
    readonly name: string,
    readonly bytes: Bytes,
  ) {
    this.path = `/files/${++count}/${name.replaceAll("/", "_")}`;
  }
}
