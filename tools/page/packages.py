"""The pinned packages from npm and PyPI, and a cache of what is made from them."""

import hashlib
import json
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[2]
WEB = ROOT / "web"
NODE_MODULES = WEB / "node_modules"
PYODIDE = NODE_MODULES / "pyodide"
NPM_LOCK = WEB / "package-lock.json"
WHEELS_LOCK = WEB / "wheels.txt"
CACHE = ROOT / "build" / "page"

Files = dict[str, bytes]
"""Contents by path."""


def run(program: str, *arguments: object) -> str:
    """Run a program in `web/`, and give what it printed."""
    found = shutil.which(program)
    if found is None:
        raise FileNotFoundError(f"{program} is not installed")
    command = [found, *map(str, arguments)]
    done = subprocess.run(command, cwd=WEB, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return done.stdout


def fingerprint(sources: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for source in sources:
        digest.update(source.relative_to(ROOT).as_posix().encode() + source.read_bytes())
    return digest.hexdigest()[:16]


def cached(name: str, sources: Iterable[Path], make: Callable[[], bytes]) -> bytes:
    """What `make` gives. It is called again only when a source has changed."""
    path = CACHE / f"{name}.{fingerprint(sources)}"
    if not path.exists():
        content = make()
        CACHE.mkdir(parents=True, exist_ok=True)
        for outdated in CACHE.glob(f"{name}.*"):
            outdated.unlink()
        unfinished = CACHE / f"{name}.unfinished"
        unfinished.write_bytes(content)
        unfinished.replace(path)
    return path.read_bytes()


def install_node_modules() -> None:
    """npm holds each package to the hash in the lock file."""
    stamp = NODE_MODULES / f".installed-{fingerprint([NPM_LOCK])}"
    if not stamp.exists():
        run("npm", "ci", "--loglevel=error")
        stamp.touch()


@cache
def wheel_files() -> Files:
    """All that the wheels hold. pip holds each wheel to its hash."""
    runtime = json.loads((PYODIDE / "pyodide-lock.json").read_bytes())["info"]
    files: Files = {}
    with TemporaryDirectory() as folder:
        run(
            sys.executable,
            *("-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:"),
            *("--platform", f"pyemscripten_{runtime['abi_version']}_wasm32"),
            *("--python-version", runtime["python"]),
            *("--require-hashes", "--requirement", WHEELS_LOCK, "--dest", folder),
        )
        for wheel in sorted(Path(folder).glob("*.whl")):
            files |= unzipped(wheel)
    return files


def unzipped(archive: Path) -> Files:
    with zipfile.ZipFile(archive) as opened:
        return {name: opened.read(name) for name in opened.namelist() if not name.endswith("/")}
