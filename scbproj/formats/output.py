"""Puts a command's output files in place, all or none, and never over an input."""

import errno
import gc
import itertools
import os
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Self, TypeVar

from scbproj.problems import InputError, error

Result = TypeVar("Result")

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_WAITS = (0.1, 0.3, 0.6, 1.0)


@dataclass(frozen=True)
class _Output:
    path: Path
    temporary: Path
    numbered: bool


class Outputs:
    """Gives temporary paths to write to, and moves the files to their names when the block ends.

        with Outputs(inputs=[source], force=False) as outputs:
            write(outputs.beside(source, "-resultat"))
        print(outputs.written)

    Ask for the paths before any long work, since what cannot be written is refused at once.
    Every failure to write is an `InputError`. `force` allows replacing a file that is no input.
    """

    def __init__(self, inputs: Iterable[Path] = (), force: bool = False) -> None:
        self.written: list[Path] = []
        self._inputs = tuple(inputs)
        self._force = force
        self._outputs: list[_Output] = []
        self._new_folders: list[Path] = []

    def file(self, path: Path) -> Path:
        """Where to write what becomes `path`."""
        with _failures(path):
            self._refuse_taken(path)
            if os.path.lexists(path):
                self._refuse_replacing(path)
            return self._add(path, numbered=False)

    def workbook(self, path: Path) -> Path:
        """As `file`, for a name that must end in `.xlsx` if Excel is to open it."""
        temporary = self.file(path)
        if path.suffix.lower() != ".xlsx":
            raise _refusal("output.suffix", path, name=f"{path.stem}.xlsx")
        return temporary

    def beside(self, source: Path, ending: str, suffix: str = ".xlsx") -> Path:
        """Where to write what becomes `NAME{ending}.xlsx`, or `NAME{ending}-2.xlsx` and so on."""
        path = source.with_name(f"{source.stem}{ending}{suffix}")
        with _failures(path):
            return self._add(path, numbered=True)

    def write_beside(self, source: Path, suffix: str, content: bytes) -> None:
        """Write a file that the user did not name, as `NAME{suffix}` or under a numbered name.

        It never replaces a file, even with `force`, and is not written if it is there already.
        """
        path = source.with_suffix(suffix)
        with _failures(path):
            if path.is_file() and path.read_bytes() == content:
                return
        self.beside(source, "", suffix).write_bytes(content)

    def folder(self, path: Path) -> Path:
        """Make the folder `path` unless it exists. Its files are each asked for with `file`."""
        with _failures(path):
            self._refuse_taken(path)
            for folder in (*reversed(path.parents), path):
                if folder.is_dir():
                    continue
                if os.path.lexists(folder):
                    raise _refusal("output.not_folder", folder)
                folder.mkdir()
                self._new_folders.append(folder)
        return path

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        try:
            if failure is None:
                self._put_in_place()
            elif refusal := self._failure_to_write(failure):
                raise refusal from failure
        finally:
            if failure is not None and os.name == "nt":
                _close_files_of(failure)
            self._tidy()

    def _refuse_taken(self, path: Path) -> None:
        if any(_same(path, source) for source in self._inputs):
            raise _refusal("output.is_input", path)
        if any(_same(path, output.path) for output in self._outputs if not output.numbered):
            raise _refusal("output.twice", path)

    def _refuse_replacing(self, path: Path) -> None:
        if not path.is_file():
            raise _refusal("output.is_folder" if path.is_dir() else "output.not_file", path)
        if not self._force:
            raise _refusal("output.exists", path)
        # Windows refuses to open a file that Excel holds. Elsewhere only a lock file tells.
        locks = (f"~${path.name}", f".~lock.{path.name}#") if os.name != "nt" else ()
        if any(os.path.lexists(path.with_name(lock)) for lock in locks):
            raise _refusal("output.open", path)
        path.open("r+b").close()

    def _add(self, path: Path, numbered: bool) -> Path:
        # On Windows a deleted file's name may stay taken for a while, so the trial has another.
        trial, temporary = (_temporary(path if numbered else path.resolve()) for _ in range(2))
        trial.touch(exist_ok=False)
        _remove(trial)
        self._outputs.append(_Output(path, temporary, numbered))
        return temporary

    def _put_in_place(self) -> None:
        """Numbered files go last, so that they never take a name that was asked for."""
        placed, replaced = {}, []
        with ExitStack() as undo:
            for output in sorted(self._outputs, key=lambda output: output.numbered):
                with _failures(output.path):
                    with _patiently(partial(output.temporary.open, "r+b")) as file:
                        os.fsync(file.fileno())
                    if self._force and not output.numbered and output.path.is_file():
                        replaced.append(_replace(output, undo))
                        placed[output] = output.path
                    else:
                        placed[output] = _take_free_name(output)
                        undo.callback(_remove, placed[output])
            undo.pop_all()
        self.written = [placed[output] for output in self._outputs]
        for old in replaced:
            _remove(old)

    def _failure_to_write(self, failure: BaseException) -> InputError | None:
        """The plain message, if `failure` came of writing. XlsxWriter wraps the `OSError`."""
        cause = failure.args[0] if failure.args and not isinstance(failure, OSError) else failure
        if not isinstance(cause, OSError) or not self._outputs:
            return None
        for output in self._outputs:
            if str(cause.filename) == str(output.temporary):
                return _explained(cause, output.path)
        if cause.errno in (*_FULL, errno.EIO):
            begun = [output for output in self._outputs if os.path.lexists(output.temporary)]
            return _explained(cause, (begun[-1] if begun else self._outputs[0]).path)
        return None

    def _tidy(self) -> None:
        for output in self._outputs:
            _remove(output.temporary)
        for folder in reversed([] if self.written else self._new_folders):
            with suppress(OSError):
                folder.rmdir()


def _temporary(path: Path) -> Path:
    """A hidden name in the same folder, so that moving the file is one step."""
    return path.with_name(f".scbproj-{os.urandom(6).hex()}{path.suffix}")


def _replace(output: _Output, undo: ExitStack) -> Path:
    """Replace a file, and give the name under which the old one waits until all is in place."""
    path = output.path.resolve()
    old = _temporary(path)
    undo.callback(_put_back, old, path)
    _patiently(lambda: path.rename(old))
    _patiently(lambda: output.temporary.rename(path))
    return old


def _put_back(old: Path, path: Path) -> None:
    if old.exists():
        _patiently(lambda: old.replace(path))


def _take_free_name(output: _Output) -> Path:
    path, numbers = output.path, itertools.count(2)
    while True:
        try:
            _move_unless_taken(output.temporary, path)
            return path
        except FileExistsError:
            if not output.numbered:
                raise
            path = output.path.with_stem(f"{output.path.stem}-{next(numbers)}")


def _move_unless_taken(temporary: Path, path: Path) -> None:
    """Raises `FileExistsError` even if another program takes the name at the same moment."""
    if os.name == "nt":
        _patiently(lambda: temporary.rename(path))
        return
    try:
        os.link(temporary, path)
    except (OSError, AttributeError):
        # A browser, memory sticks and some network drives have no links:
        # there an empty file holds the name.
        path.touch(exist_ok=False)
        try:
            temporary.replace(path)
        except BaseException:
            _remove(path)
            raise


def _patiently(action: Callable[[], Result]) -> Result:
    """On Windows, virus scanners and OneDrive hold a new or changed file for a moment."""
    for seconds in _WAITS:
        with suppress(PermissionError):
            return action()
        time.sleep(seconds)
    return action()


def _remove(path: Path) -> None:
    with suppress(OSError):
        _patiently(path.unlink)


def _close_files_of(failure: BaseException | None) -> None:
    """A writer that failed may still have its file open, and Windows removes no open file.

    The file is closed when the failure's traceback no longer refers to it.
    """
    while failure is not None:
        traceback.clear_frames(failure.__traceback__)
        failure = failure.__context__
    gc.collect()


def _same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return Path(os.path.realpath(one)) == Path(os.path.realpath(other))


@contextmanager
def _failures(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        raise _explained(failure, path) from failure


def _explained(failure: OSError, path: Path) -> InputError:
    if failure.errno in _FULL:
        return _refusal("output.full", path)
    if isinstance(failure, FileExistsError):
        return _refusal("output.exists", path)
    if isinstance(failure, FileNotFoundError | NotADirectoryError) and not path.parent.is_dir():
        return _refusal("output.no_folder", path, folder=str(path.parent))
    if isinstance(failure, PermissionError) or failure.errno == errno.EROFS:
        is_about_file = Path(failure.filename or "").name == path.name and os.path.lexists(path)
        return _refusal("output.open" if is_about_file else "output.no_access", path)
    return _refusal("output.failed", path, reason=failure.strerror or str(failure))


def _refusal(code: str, path: Path, **values: object) -> InputError:
    return InputError([error(code, path=str(path), **values)])
