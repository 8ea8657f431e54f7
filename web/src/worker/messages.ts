/** What the page and its worker say to each other. The worker does one request at a time. */

export type Bytes = Uint8Array<ArrayBuffer>;

export interface NamedBytes {
  name: string;
  bytes: Bytes;
}

export type ToWorker =
  | { kind: "runtime"; base64: string }
  | { kind: "packages"; archives: ArrayBuffer[] }
  | {
      kind: "request";
      json: string;
      newFiles: { path: string; bytes: Bytes }[];
      isRepeat?: boolean;
    }
  | { kind: "forget"; path: string };

export type FromWorker =
  | { kind: "ready" }
  | { kind: "progress"; done: number; total: number }
  | { kind: "answer"; json: string; files: NamedBytes[] }
  | { kind: "crash"; details: string };
