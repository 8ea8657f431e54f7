"""The split of a difference between the components."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.evaluation.comparison import compare
from scbproj.evaluation.comparison_report import pages
from scbproj.features.compute import compute
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import FOREIGN, MEN, WOMEN
from scbproj.model.engine import project
from tests.cases import flat, having, random_assumptions
from tests.regions.making import random_regions
from tests.scenarios.making import row, run, totals

ALL = {"emigration_factor": True, "citizenship": True, "net_migration": True, "domestic": True}
FIELDS = {
    "start": ("start",),
    "fertility": ("fertility", "boys_share", "foreign_child_share"),
    "mortality": ("death_risk",),
    "immigration": ("immigrants",),
    "emigration": ("emigration_risk", "emigration_factor"),
    "net_migration": ("net_migrants",),
    "moves": ("movers_in", "move_out_risk"),
    "naturalisation": ("naturalisation_risk",),
}


def compared(a, b):
    return compare(compute(a), compute(b))


def by_age(assumptions):
    return project(assumptions).population.sum(axis=(1, 2))


def switched(a, b, parts):
    return replace(a, **{name: getattr(b, name) for part in parts for name in FIELDS[part]})


def test_a_case_worked_by_hand():
    """900 live in A and 1,600 in B. The start adds 900 or 800, and the risk takes 100 or 200."""
    a = flat(start={(0, MEN, 80): 1000}, death_risk=0.1)
    b = flat(start={(0, MEN, 80): 2000}, death_risk=0.2)
    parts = {name: part[-1].sum() for name, part in compared(a, b).parts.items()}
    expected = {"start": 850, "fertility": 0, "mortality": -150, "immigration": 0, "emigration": 0}
    assert parts == pytest.approx(expected)


@pytest.mark.parametrize(
    ("in_a", "in_b"), [(ALL, ALL), ({}, ALL), (ALL, {}), ({"origins": 1},) * 2]
)
def test_the_parts_sum_to_the_difference_in_every_year_and_age(in_a, in_b):
    a, b = random_assumptions(1, **in_a), random_assumptions(2, **in_b)
    parts = compared(a, b).parts
    np.testing.assert_allclose(sum(parts.values()), by_age(b) - by_age(a), rtol=0, atol=1e-7)
    for name, part in compared(b, a).parts.items():
        np.testing.assert_allclose(part, -parts[name], rtol=0, atol=1e-7)


def test_the_parts_are_the_means_over_every_order_of_plain_runs():
    a, other = random_assumptions(1, **ALL), random_assumptions(2, **ALL)
    players = ("start", "fertility", "emigration", "moves")
    expected = dict.fromkeys(players, 0)
    for order in permutations(players):
        runs = [by_age(switched(a, other, order[:count])) for count in range(5)]
        for name, gain in zip(order, np.diff(runs, axis=0), strict=True):
            expected[name] += gain / 24
    parts = compared(a, switched(a, other, players)).parts
    for name in FIELDS:
        np.testing.assert_allclose(parts[name], expected.get(name, 0), rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    ("part", "name"), [(part, name) for part, names in FIELDS.items() for name in names]
)
def test_one_change_gets_all_of_the_difference_and_the_unchanged_get_0(part, name):
    a, other = random_assumptions(1, **ALL), random_assumptions(2, **ALL)
    b = replace(a, **{name: getattr(other, name)})
    found = compared(a, b)
    assert [each for each, values in found.parts.items() if values.any()] == [part]
    np.testing.assert_allclose(found.parts[part], by_age(b) - by_age(a), rtol=0, atol=1e-7)


def test_a_projection_does_not_differ_from_itself():
    a = random_assumptions(1, **ALL)
    assert not any(part.any() for part in compared(a, a).parts.values())


@pytest.mark.parametrize("order", [1, -1])
def test_an_older_round_starts_from_its_own_projected_population(order):
    old = random_assumptions(1)
    projected = project(old).population
    longer = random_assumptions(1, years=12).arrays()
    schedules = {
        n: np.concatenate([v, longer[n][10:]]) for n, v in old.arrays().items() if n != "start"
    }
    observed = projected[3].copy()
    observed[0, MEN, 40] += 500
    new = replace(
        old, first_year=2028, last_year=2036, earlier_years=3, start=observed, **schedules
    )
    found = compared(*(old, new)[::order])
    assert found.years == range(2027, 2035)
    assert [name for name, part in found.parts.items() if part.any()] == ["start"]
    difference = totals(project(new).population)[:8] - totals(projected)[3:]
    assert difference[0] == pytest.approx(500)
    np.testing.assert_allclose(found.parts["start"].sum(axis=1), order * difference, atol=1e-6)


@pytest.mark.parametrize(
    ("other", "why"),
    [
        ({"first_year": 2035, "last_year": 2044}, "no projected year in common"),
        ({"first_year": 2040, "last_year": 2049}, "no projected year in common"),
    ],
)
def test_other_shapes_are_shown_side_by_side_with_the_reason(other, why):
    found = compared(random_assumptions(1), random_assumptions(1, **other))
    assert not found.parts
    for language in LANGUAGES:
        made = pages(found, language)
        assert "comparison_causes" not in [page.sheet for page in made]
    assert why in made[0].notes[-1]
    _, a, b = made[0].tables[-1].columns
    assert a.values[0] == pytest.approx(found.a.effective.start.sum())
    assert b.values[-1] == pytest.approx(found.b.outcome.population[-1].sum())


def test_the_changed_assumptions_are_named():
    base = random_assumptions(1, emigration_factor=True)
    who = {"sex": WOMEN, "origin": FOREIGN, "ages": AgeGroup(20, 34)}
    rows = row("mortality", factor=0.9), row("immigration", factor=2, first_year=2030, **who)
    found = compare(run(base, rows[0]), run(replace(base, boys_share=0.5), *rows))
    assumptions, said = pages(found, "en")[2].tables
    changes = dict(zip(*(column.values for column in assumptions.columns), strict=True))
    assert changes.pop("Immigration") == "Changed in 2030–2034; age 20–34; women; foreign"
    assert changes.pop("Share of boys").endswith("(The first), 0.5 (The second)")
    assert set(changes.values()) == {"Unchanged"}
    assert said.columns[0].values == ["Both", "The second only"]


def test_regions_are_paired_by_their_codes():
    whole = flat(start={(0, MEN, 30): 600})
    shares = np.array([1, 2, 3])[:, None, None, None] / 6

    def split(*codes):
        regions = random_regions(
            whole, 1, count=3, moves=None, codes=codes, start=whole.start * shares
        )
        return having(whole, regions)

    table = pages(compared(split("01", "02", "03"), split("3", "4", "1")), "en")[0].tables[2]
    names, a, b = (list(column.values) for column in table.columns[:3])
    assert (names, a, b) == (["3", "1"], pytest.approx([300, 100]), pytest.approx([100, 300]))
