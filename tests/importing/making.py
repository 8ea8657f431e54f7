"""Imports without writing a workbook."""

import argparse

import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.cli.commands import importing
from scbproj.cli.console import Console
from scbproj.cli.gathering import gathered, imported
from scbproj.problems import InputError


def read(*words, area=""):
    """As `scbproj import WORDS`."""
    parser = argparse.ArgumentParser()
    importing.configure(parser)
    arguments = parser.parse_args([*map(str, words), "-o", "unused.xlsx"])
    return imported(gathered(arguments, arguments.scb, Console()), "sv", area)


def refused(*words, area=""):
    """The first error, whose message must exist in both languages."""
    with pytest.raises(InputError) as raised:
        read(*words, area=area)
    assert all(problem.message(lang) for problem in raised.value.problems for lang in LANGUAGES)
    return next(problem for problem in raised.value.problems if problem.severity == "error")


def warnings(found):
    assert all(problem.message(lang) for problem in found.problems for lang in LANGUAGES)
    return [problem.code for problem in found.problems if problem.severity == "warning"]


def total(observed, year):
    return observed.totals()[observed.years.index(year)]
