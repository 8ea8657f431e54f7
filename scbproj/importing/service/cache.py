"""The service's answers, kept on disk. A cache that cannot be used is only slower."""

import hashlib
import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any


def cache_folder() -> Path:
    if chosen := os.environ.get("SCBPROJ_CACHE"):
        return Path(chosen)
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    home = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    return Path(usual or home) / "scbproj"


class Cache:
    """JSON documents by a key, which is any JSON value."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def get(self, key: object) -> Any:
        """`None` if there is none, or it is damaged."""
        with suppress(OSError, ValueError):
            return json.loads(self._path(key).read_bytes())
        return None

    def put(self, key: object, document: object) -> None:
        path = self._path(key)
        temporary = path.with_suffix(f".{os.getpid()}.tmp")
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            try:
                temporary.write_text(json.dumps(document), encoding="ascii")
                temporary.replace(path)
            finally:
                temporary.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        return self._folder / f"{hashlib.sha256(json.dumps(key).encode()).hexdigest()[:32]}.json"
