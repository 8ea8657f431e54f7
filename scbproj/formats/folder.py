"""Notices the workbooks that are dropped or saved in a folder."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from scbproj.formats.book import open_book
from scbproj.formats.shared_reading import open_shared
from scbproj.problems import InputError

# `.xlsb` is not read, but is noticed so that its owner is told how to save it.
SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".xlsb")
QUIET_SECONDS = 1.0
"""How long a file must stay unchanged to count as saved."""
PATIENT_SECONDS = 8.0
"""The same for a file that cannot be opened, since its copying may only have paused."""


@dataclass
class _State:
    version: tuple[int, ...]
    since: float
    is_given: bool = False
    was_locked: bool = False
    """It could not be read when it was given, since another program kept it to itself."""


class Folder:
    """Asks the folder at intervals, which works on network drives too."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._states: dict[Path, _State] = {}

    def saved(self, now: float) -> list[Path]:
        """The workbooks whose saving has finished since the last call. `now` is in seconds."""
        known = self._states
        self._states = {
            path: known[path]
            if path in known and known[path].version == version
            else _State(version, now)
            for path, version in self._versions().items()
        }
        ready = []
        for path, state in sorted(self._states.items()):
            quiet = now - state.since
            if state.was_locked and not _is_locked(path):
                state.is_given = False
            if state.is_given or quiet < QUIET_SECONDS:
                continue
            if quiet >= PATIENT_SECONDS or _opens(path):
                state.is_given, state.was_locked = True, _is_locked(path)
                ready.append(path)
        return ready

    def _versions(self) -> dict[Path, tuple[int, ...]]:
        """Lock files begin with `~$` or `.`, and so do unfinished outputs."""
        versions: dict[Path, tuple[int, ...]] = {}
        for path in self._path.iterdir():
            if path.suffix.lower() in SUFFIXES and not path.name.startswith(("~$", ".")):
                with suppress(OSError):  # it was moved a moment ago
                    status = path.stat()
                    if path.is_file():
                        versions[path] = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        return versions


def _is_locked(path: Path) -> bool:
    try:
        open_shared(path).close()
    except OSError:
        return True
    return False


def _opens(path: Path) -> bool:
    try:
        open_book(path)
    except InputError:
        return False
    return True
