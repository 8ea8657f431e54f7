import type { Bytes } from "./messages";

const NEWLINE = 10;

export function decompress(base64: string): Promise<ArrayBuffer> {
  const stream = new Blob([decode(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

/** The files in one of the builder's archives: a line of JSON that lists them, then contents. */
export function filesIn(archive: ArrayBuffer): Map<string, Bytes> {
  const bytes = new Uint8Array(archive);
  let position = bytes.indexOf(NEWLINE) + 1;
  const index: [string, number][] = JSON.parse(
    new TextDecoder().decode(bytes.subarray(0, position)),
  );
  const files = new Map<string, Bytes>();
  for (const [path, size] of index) {
    files.set(path, bytes.subarray(position, position + size));
    position += size;
  }
  return files;
}

function decode(base64: string): Bytes {
  const { fromBase64 } = Uint8Array as { fromBase64?: (text: string) => Bytes };
  if (fromBase64) return fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
