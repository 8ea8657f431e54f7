// Replaces each .py file under a folder with its bytecode: node compile.mjs PYODIDE FOLDER LEVEL
// Bytecode belongs to one version of Python, so Pyodide's own Python does the compiling.

import { join } from "node:path";
import { pathToFileURL } from "node:url";

// Node would print the whole line of Pyodide's minified source.
process.on("uncaughtException", (failure) => {
  console.error(failure.message);
  process.exit(1);
});

const [runtime, folder, level] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")));
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/sources", folder);
pyodide.runPython(`
import py_compile
from pathlib import Path

for source in sorted(Path("/sources").rglob("*.py")):
    py_compile.compile(
        source,
        cfile=source.with_suffix(".pyc"),
        dfile=str(source.relative_to("/sources")),
        doraise=True,
        optimize=${Number(level)},
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
    source.unlink()
`);
