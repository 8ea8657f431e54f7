"""One request from the page: what it is given to work with, and what it has to tell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scbproj.catalogue import Language, Word, say
from scbproj.commands.answer import Answer
from scbproj.importing.service.transport import Transport
from scbproj.problems import InputError, Problem, Progress, error, in_file

Json = dict[str, Any]


@dataclass(frozen=True)
class Request:
    language: Language
    output: Path
    """An empty folder. Each file that is written there is handed to the page."""
    progress: Progress
    transport: Transport
    problems: list[Problem] = field(default_factory=list)

    def say(self, key: str, **values: object) -> str:
        return say(f"page.{key}", self.language, **values)

    def report(self, problems: Iterable[Problem], file: str = "") -> None:
        self.problems.extend(in_file(problems, file))

    def write_workbook(self, answer: Answer[Any], stem: str) -> Path:
        path = self.output / f"{stem}.xlsx"
        answer.write_workbook(path)
        return path


def check_range(label: str, value: int | None, allowed: range) -> None:
    """For a number that was typed on the page. `label` is its key in the catalogue."""
    if value is not None and value not in allowed:
        limits = {"least": allowed[0], "most": allowed[-1]}
        raise InputError([error("page.out_of_range", name=Word(f"page.{label}"), **limits)])


def file_stem(text: str) -> str:
    """`ny-fabrik` for `Ny fabrik`: only what any file system takes."""
    return "-".join(re.findall(r"\w+", text.lower()))[:60]
