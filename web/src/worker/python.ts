/** Starts Python from the page's own archives. A page opened from a file can load nothing else. */

import type { loadPyodide, PyodideAPI } from "pyodide";
import { decompress, filesIn } from "./archive";
import type { Bytes } from "./messages";

/** Pyodide asks for its files under this address, and `serve` answers in place of a network. */
const BUNDLED = "https://bundled.invalid/";

export function install(pyodide: PyodideAPI, archives: ArrayBuffer[]): void {
  const [folder] = pyodide.pyimport("site").getsitepackages();
  for (const [path, bytes] of archives.flatMap((archive) => [...filesIn(archive)])) {
    writeFile(pyodide, `${folder}/${path}`, bytes);
  }
  pyodide.pyimport("importlib").invalidate_caches();
}

export function writeFile(pyodide: PyodideAPI, path: string, bytes: Bytes): void {
  pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
  pyodide.FS.writeFile(path, bytes, { canOwn: true });
}

export async function startPython(runtimeBase64: string): Promise<PyodideAPI> {
  const files = filesIn(await decompress(runtimeBase64));
  serve(files);
  const [loader, runtime] = await Promise.all([
    importModule(files.get("pyodide.mjs")),
    importModule(files.get("pyodide.asm.mjs")),
  ]);
  const load: typeof loadPyodide = loader.loadPyodide;
  const pyodide = await load({
    indexURL: BUNDLED,
    packageBaseUrl: BUNDLED,
    createPyodideModule: runtime.default,
    lockFileContents: new TextDecoder().decode(files.get("pyodide-lock.json")),
  });
  files.clear();
  return pyodide;
}

function serve(files: Map<string, Bytes>): void {
  globalThis.fetch = async (address) => {
    const bytes = files.get(String(address).replace(BUNDLED, ""));
    if (!bytes) throw new TypeError(`${address} is not in the page`);
    return new Response(bytes, { headers: { "Content-Type": "application/wasm" } });
  };
}

function importModule(source: Bytes | undefined) {
  if (!source) throw new Error("A part of Pyodide is not in the page");
  return import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}
