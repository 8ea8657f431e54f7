"""Imports without writing a workbook."""

import argparse

import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.cli.import_flags import hints_of
from scbproj.cli.subcommands import import_command
from scbproj.commands.import_tables import import_tables
from scbproj.problems import InputError


def read(*words, area=""):
    """As `scbproj import WORDS`."""
    parser = argparse.ArgumentParser()
    import_command.configure(parser)
    arguments = parser.parse_args([*map(str, words), "-o", "unused.xlsx"])
    return import_tables(arguments.files, hints_of(arguments), scb=arguments.scb, area=area).value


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
