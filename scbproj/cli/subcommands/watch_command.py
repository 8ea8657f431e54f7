"""`scbproj watch`: run each workbook that is dropped or saved in a folder."""

import argparse
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from scbproj.catalogue import Language
from scbproj.cli.console import Console
from scbproj.cli.subcommands.run_command import run_file
from scbproj.formats.book import Book, open_book, read_bytes
from scbproj.formats.folder import Folder
from scbproj.formats.marking import is_untouched_copy
from scbproj.formats.output import Outputs
from scbproj.problems import InputError, Problem, error
from scbproj.storage.all_sheets import sheet
from scbproj.storage.marked_copy import copy_suffix, listings, write_marked, write_refusal

_POLL_SECONDS = 0.25
_RESULTS = re.compile(r"-resultat(-[0-9]+)?$")
_MARKED = re.compile(r"-markerad(-[0-9]+)?$")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="where workbooks are dropped")


def main(arguments: argparse.Namespace, console: Console) -> None:
    if not arguments.folder.is_dir():
        raise InputError([error("watch.no_folder", folder=str(arguments.folder))])
    watcher = Watcher(arguments.folder, console)
    try:
        console.say("watch.watching", folder=str(arguments.folder.absolute()))
        while True:
            watcher.look(time.monotonic())
            time.sleep(_POLL_SECONDS)
    except KeyboardInterrupt:
        console.say("watch.stopped")


class Watcher:
    """Keeps no record of its own: each output names the SHA-256 of the file that it came from."""

    def __init__(self, folder: Path, console: Console) -> None:
        self._path = folder
        self._folder = Folder(folder)
        self._console = console
        self._expected = set(folder.iterdir())
        """Results that were here already, or that we wrote: their skipping needs no remark."""
        self._is_away = False

    def look(self, now: float) -> None:
        """Answer each workbook that has been saved since the last look."""
        try:
            saved, self._is_away = self._folder.saved(now), False
        except OSError:
            if not self._is_away:
                self._console.complain("watch.away", folder=str(self._path))
            saved, self._is_away = [], True
        for path in saved:
            try:
                self._answer(path)
            except InputError as refused:
                self._console.refusal(refused)
            except Exception as failure:  # one file must not stop those that follow
                self._console.complain("watch.failed", file=path.name, reason=repr(failure))

    def _answer(self, path: Path) -> None:
        if _RESULTS.search(path.stem):
            if path not in self._expected:
                self._console.say("watch.is_results", file=path.name)
            self._expected.discard(path)
            return
        content = read_bytes(path)
        if _is_answered(path, content):
            return
        self._console.say("watch.running", time=time.strftime("%H:%M:%S"), file=path.name)
        try:
            self._expected.update(run_file(path, self._console))
        except InputError as refused:
            if refused.problems[0].code.startswith("output."):
                raise
            self._console.refusal(refused)
            self._console.wrote(_mark(path, content, refused.problems, self._console.language))


def _mark(
    path: Path, content: bytes, problems: Sequence[Problem], language: Language
) -> list[Path]:
    """Whoever dropped the file may never see the console, so something is always written."""
    try:
        book = Book(path, content)
        with Outputs() as outputs:
            copy = outputs.beside(_unmarked(path), "-markerad", copy_suffix(book))
            write_marked(book, copy, problems, language)
    except InputError:
        with Outputs() as outputs:
            copy = outputs.beside(_unmarked(path), "-markerad")
            write_refusal(path.name, sha256(content).hexdigest(), copy, problems, language)
    return outputs.written


def _is_answered(path: Path, content: bytes) -> bool:
    """A marked copy is our own output until somebody saves it."""
    if _MARKED.search(path.stem) and is_untouched_copy(content):
        return True
    outputs = [
        other
        for other in path.parent.iterdir()
        for ending, source in ((_RESULTS, path), (_MARKED, _unmarked(path)))
        if ending.subn("", other.stem) == (source.stem, 1) and other != path
    ]
    # Only the latest counts: going back to earlier assumptions makes a new round.
    for output in sorted(outputs, key=lambda output: output.stat().st_mtime_ns, reverse=True):
        record = _record(output)
        if path.name in record:
            return sha256(content).hexdigest() in record
    return False


def _record(output: Path) -> str:
    """The text in which an output names its source."""
    with suppress(InputError), open_book(output) as book:
        about = sheet("record").name
        names = [*listings(book), *(name for name in book.names if name in (about.sv, about.en))]
        rows = (row for name in names for row in book.grid(name).rows)
        return " ".join(cell for row in rows for cell in row if isinstance(cell, str))
    return ""


def _unmarked(path: Path) -> Path:
    return path.with_stem(_MARKED.sub("", path.stem) or path.stem)
