"""A workbook's problems, errors too. `storage.marked_copy` marks them in a copy."""

from collections.abc import Sequence
from typing import NamedTuple

from scbproj.catalogue import Language
from scbproj.commands.loading import load_assumptions
from scbproj.features.compute import compute
from scbproj.formats.book import File
from scbproj.problems import InputError, Problem


class Checked(NamedTuple):
    problems: Sequence[Problem]
    language: Language

    @property
    def can_run(self) -> bool:
        return all(problem.severity != "error" for problem in self.problems)


def check(file: File, *, language: Language | None = None) -> Checked:
    """The workbook is projected too, since some problems show only then."""
    try:
        loaded = load_assumptions(file)
        with loaded.named_in_errors():
            results = compute(loaded.value)
    except InputError as refused:
        return Checked(refused.problems, language or refused.language or "sv")
    return Checked([*loaded.problems, *results.problems], language or loaded.language)
