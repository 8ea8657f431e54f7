"""Rows for tests, and the hand edits that they are held against."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.features.compute import compute
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.problems import InputError, Place
from tests.cases import having


def row(component, **fields):
    return Row(component=component, **fields)


def with_rows(assumptions, *rows):
    """Each row's places are named like `2:target`, with the first row as 1."""
    placed = [
        replace(row, places={key: Place("Scenarier", f"{at}:{key}") for key in ("", *vars(row))})
        for at, row in enumerate(rows, 1)
    ]
    return having(assumptions, Scenarios(tuple(placed)))


def run(assumptions, *rows, scenario=None):
    results = compute(with_rows(assumptions, *rows), scenario)
    summary(results.problems)
    return results


def refused(assumptions, *rows, scenario=None):
    with pytest.raises(InputError) as caught:
        run(assumptions, *rows, scenario=scenario)
    summary(caught.value.problems)
    return caught.value.problems


def summary(problems):
    """Each problem's code and cell. Its message must exist in both languages."""
    assert all(problem.message(language) for problem in problems for language in LANGUAGES)
    return [(p.code.removeprefix("scenarios."), p.place.cells) for p in problems]


def assert_same(outcome, expected):
    assert outcome.arrays().keys() == expected.arrays().keys()
    for name, values in expected.arrays().items():
        np.testing.assert_allclose(outcome.arrays()[name], values, 1e-10, 1e-8, err_msg=name)


def totals(counts):
    return counts.sum(axis=(-3, -2, -1))
