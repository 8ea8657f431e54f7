"""Python for the page: the runtime, the libraries and scbproj, each as one compressed archive."""

import gzip
import io
import json
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.page.packages import (
    NPM_LOCK,
    PYODIDE,
    ROOT,
    WHEELS_LOCK,
    Files,
    cached,
    run,
    unzipped,
    wheel_files,
)

_COMPILER = Path(__file__).resolve().with_name("compile.mjs")
_RECIPE = (Path(__file__).resolve(), _COMPILER, NPM_LOCK)
_UNUSED_IN_WHEELS = re.compile(
    r"/tests/|_tests\.|\.(pyi|pxd|h|a|c|ini|pc|typed)$|\.dist-info/|\.data/"
    r"|^numpy/(f2py|testing|distutils|_pyinstaller|random/_examples)/"
    r"|^olefile/olefile2\.py"  # for Python 2
)
_UNUSED_IN_PYTHON = re.compile(
    r"(_pyrepl|multiprocessing|unittest|xmlrpc|wsgiref|dbm)/|(pdb|doctest|mailbox|_pydecimal)\.py"
)


def archives(quick: bool) -> dict[str, bytes]:
    sources = [
        path
        for path in sorted((ROOT / "scbproj").rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    ]
    package = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in sources}
    recipes = {
        "runtime": ([], _runtime),  # first, since Python can start before the rest is read
        "libraries": ([WHEELS_LOCK], _libraries),
        "scbproj": (sources, lambda: _archive(_compiled(package))),
    }
    if quick:
        del recipes["scbproj"]
    with ThreadPoolExecutor() as pool:  # each waits for a process of its own
        made = {
            name: pool.submit(cached, name, [*_RECIPE, *inputs], make)
            for name, (inputs, make) in recipes.items()
        }
    uncompiled = {"scbproj": _archive(package)} if quick else {}
    return {name: archive.result() for name, archive in made.items()} | uncompiled


def _runtime() -> bytes:
    modules = unzipped(PYODIDE / "python_stdlib.zip")
    used = {name: text for name, text in modules.items() if not _UNUSED_IN_PYTHON.match(name)}
    standard_library = io.BytesIO()
    with zipfile.ZipFile(standard_library, "w") as archive:
        for name, content in _compiled(used, docstrings=False).items():
            archive.writestr(zipfile.ZipInfo(name), content)
    lock = json.loads((PYODIDE / "pyodide-lock.json").read_bytes()) | {"packages": {}}
    programs = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
    return _archive(
        {name: (PYODIDE / name).read_bytes() for name in programs}
        | {"python_stdlib.zip": standard_library.getvalue()}
        | {"pyodide-lock.json": json.dumps(lock).encode()}
    )


def _libraries() -> bytes:
    used = {
        name: text for name, text in wheel_files().items() if not _UNUSED_IN_WHEELS.search(name)
    }
    return _archive(_compiled(used, docstrings=False))


def _compiled(files: Files, docstrings: bool = True) -> Files:
    """Bytecode in place of source, which saves the page some seconds at every start."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        for path, content in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)
        run("node", _COMPILER, PYODIDE, folder, 0 if docstrings else 2)
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _archive(files: Files) -> bytes:
    """A line of JSON with each path and size, and then the contents. `archive.ts` reads it."""
    index = json.dumps([[path, len(content)] for path, content in files.items()])
    return gzip.compress(b"".join([index.encode(), b"\n", *files.values()]), 6, mtime=0)
