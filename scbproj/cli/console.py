"""What the commands print, in the user's language."""

import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

from scbproj.catalogue import Language, say
from scbproj.commands.answer import Answer
from scbproj.document.page import Column, shown
from scbproj.problems import InputError, Problem

_CONTROL = re.compile(r"(?![\r\n])[\x00-\x1f\x7f-\x9f]")
_WIDEST_PLACE = 36


class Console:
    def __init__(self, chosen: Language | None = None) -> None:
        self.chosen = chosen
        """The language asked for with `--lang`."""
        self.language: Language = chosen or "sv"

    def follow(self, language: Language | None) -> Language:
        """Take an input's language, unless one was asked for. Gives the language to use."""
        self.language = self.chosen or language or self.language
        return self.language

    def print(self, text: str = "") -> None:
        _write(sys.stdout, text)

    def say(self, key: str, /, **values: object) -> None:
        self.print(say(key, self.language, **values))

    def complain(self, key: str, /, **values: object) -> None:
        _write(sys.stderr, say(key, self.language, **values))

    def table(self, columns: Iterable[Column]) -> None:
        """The first column to the left and the others to the right, under any headers."""
        texts = (
            [str(column.header), *(shown(v, column.style, self.language) for v in column.values)]
            for column in columns
        )
        rows = [row for row in zip(*texts, strict=True) if any(row)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for first, *others in rows:
            cells = (cell.rjust(width) for cell, width in zip(others, widths[1:], strict=True))
            self.print("  " + "  ".join([first.ljust(widths[0]), *cells]).rstrip())

    def warnings(self, answer: Answer[Any], unnamed: str = "") -> None:
        """Take the answer's language, and print its warnings. `unnamed` is their default file."""
        self.follow(answer.language)
        for file, problems in answer.problems:
            self.problems(file or unnamed, problems)

    def summary(self, answer: Answer[Any], written: Iterable[Path]) -> None:
        for part in answer.summary:
            if isinstance(part, str):
                self.print(part)
            else:
                self.table(part.columns)
        self.wrote(written)

    def wrote(self, paths: Iterable[Path]) -> None:
        for path in paths:
            self.say("cli.wrote", path=str(path))

    def problems(self, file: str, problems: Iterable[Problem]) -> None:
        """Errors and then warnings, on standard error. Notes belong in the workbooks."""
        listed = list(problems)
        for severity in ("error", "warning"):
            found = [problem for problem in listed if problem.severity == severity]
            if found:
                named = "" if file else "_unnamed"
                self.complain(f"cli.{severity}s{named}", file=file, count=len(found))
            width = min(max((len(str(p.place)) for p in found), default=0), _WIDEST_PLACE)
            for problem in found:
                line = f"{problem.place!s:{width}}  {problem.message(self.language)}"
                _write(sys.stderr, "  " + line.strip())

    def refusal(self, refused: InputError) -> None:
        self.follow(refused.language)
        self.problems(refused.file, refused.problems)

    def progress(self, done: int, total: int) -> None:
        """A line that counts up and then goes away, on a terminal only."""
        if sys.stderr.isatty():
            text = f"{done} / {total}"
            _write(sys.stderr, f"\r{text}" if done < total else f"\r{' ' * len(text)}\r", end="")


def _write(stream: TextIO, text: str, end: str = "\n") -> None:
    """Write in whatever the stream's encoding can show, and let no user's text steer it."""
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(_CONTROL.sub(" ", text).encode(encoding, "replace").decode(encoding) + end)
        stream.flush()
    except OSError:  # as after `| head`: the work goes on, and the rest is printed to nowhere
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
