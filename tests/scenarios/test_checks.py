"""Rows that are refused or doubted, and rows in plain words."""

from dataclasses import replace

import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.features.scenarios.ready_made import ready_made
from scbproj.features.scenarios.scenario_rows import COMPONENTS
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import FOREIGN, MEN, WOMEN
from tests.cases import flat, random_assumptions
from tests.scenarios.making import refused, row, run, summary, totals

BASE = random_assumptions(4, origins=1)


@pytest.mark.parametrize(
    ("bad", "code", "field"),
    [
        (row("fertility"), "no_value", "target"),
        (row("fertility", factor=1.1, target=1.5), "many_values", "factor"),
        (row("population", factor=1.1), "takes_target", "factor"),
        (row("mortality", target=85), "takes_factor", "target"),
        (row("population", mean_years=4), "no_mean", "mean_years"),
        (row("fertility", factor=2, first_year=2030, full_year=2028), "years_order", "full_year"),
        (row("fertility", factor=2, first_year=2030, last_year=2028), "years_order", "last_year"),
        (row("fertility", factor=2, sex=MEN), "fertility_of_men", "sex"),
        (row("life_expectancy", target=20, ages=AgeGroup(65, 65)), "life_expectancy_ages", "ages"),
        (row("internal_in", factor=2), "needs_region", "regions"),
        (row("mortality", factor=2, origin=FOREIGN), "one_origin", "origin"),
        (row("mortality", factor=2, ages=AgeGroup(90, 105)), "open_class", "ages"),
        (row("mortality", factor=2, ages=AgeGroup(110)), "open_class", "ages"),
        (row("mortality", factor=2, regions=("0114",)), "no_regions", "regions"),
        (row("internal_out", factor=2), "no_regions", "component"),
        (row("moves_in", factor=2), "no_flow", "component"),
        (row("net_moves", target=0), "no_flow", "component"),
        (row("naturalisation", factor=2), "no_flow", "component"),
        (row("net_migration", factor=2), "no_flow", "component"),
    ],
)
def test_a_bad_row_is_refused_at_its_cell_unless_it_is_switched_off(bad, code, field):
    assert summary(refused(BASE, bad)) == [(code, f"1:{field}")]
    assert run(BASE, replace(bad, on=False)).problems == ()


def test_targets_overlap_when_they_steer_the_same_cells():
    first = row("immigration", target=3e4, last_year=2030)
    problems = refused(BASE, first, row("population", target=4.3e6, first_year=2029))
    assert summary(problems) == [("targets_overlap", "2:target")]
    assert "2029–2030" in problems[0].message("en")
    assert run(BASE, first, row("net_migration", target=1e4, first_year=2031)).problems == ()


@pytest.mark.parametrize(
    ("rows", "code", "cell"),
    [
        ([row("mortality", factor=2, first_year=2060)], "outside_years", "1:"),
        ([row("mortality", factor=2, last_year=2020)], "outside_years", "1:"),
        ([row("immigration", factor=0.2)], "unlikely_factor", "1:factor"),
        ([row("immigration", factor=20)], "unlikely_factor", "1:factor"),
        ([row("fertility", factor=1.5)], "factor_like_target", "1:factor"),
        ([row("net_migration", target=1.2)], "target_like_factor", "1:target"),
        ([row("immigration", target=12)], "far_below", "1:target"),
        ([row("immigration", target=1e7)], "far_above", "1:target"),
        ([row("emigration", factor=0.9, reason=why) for why in "ab"], "repeated", "2:"),
        ([row("fertility", factor=1.2), row("fertility", target=2)], "under_target", "1:factor"),
        ([row("fertility", factor=2, ages=AgeGroup(60), scenario="A")], "no_change", "1:"),
    ],
)
def test_a_doubtful_row_gets_a_warning(rows, code, cell):
    assert summary(run(BASE, *rows).problems) == [(code, cell)]


def test_a_scenario_that_lacks_a_row_of_consequence_gets_a_warning():
    rows = [each for each in ready_made(BASE.years, "en").rows if each.scenario == "No migration"]
    immigration, emigration, *absent = rows
    half = run(BASE, replace(immigration, on=True), emigration, *absent)
    assert summary(half.problems) == [("partly_on", "2:on")]
    whole = run(BASE, replace(immigration, on=True), replace(emigration, on=True), *absent)
    assert whole.problems == ()


def test_a_scenario_that_cannot_be_chosen():
    rows = row("fertility", factor=2, scenario="A"), row("fertility", scenario="B", on=False)
    [unknown] = refused(BASE, *rows, scenario="C")
    assert unknown.place.sheet == "Scenarier"
    assert "Main projection, A." in unknown.message("en")
    assert summary(refused(BASE, *rows, scenario="b")) == [("switched_off", "2:on")]
    assert summary(refused(BASE, scenario="C")) == [("none", "")]


def test_a_net_that_empties_a_cohort_is_laid_at_its_row():
    base = flat(start={(0, MEN, 40): 100}, net_migrants={(0, MEN, 41): -60})
    rows = row("fertility", factor=2, scenario="A"), row("net_migration", factor=2, scenario="A")
    [problem] = refused(base, *rows)
    assert problem.place.cells == "2:"
    assert "aged 41 in 2025" in problem.message("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_ready_made_scenarios_run_when_they_are_switched_on(language):
    base = random_assumptions(5, domestic=True, earlier_years=10)
    rows = ready_made(base.years, language).rows
    assert not any(ready.on for ready in rows)
    results = run(
        base, *(replace(ready, on=True) for ready in rows if ready.component != "building")
    )
    assert results.problems == ()
    outcome = results.alternatives.outcome
    none, ten, four = totals(outcome.immigration)[0, -3:]
    assert none == totals(outcome.moves_out)[0, -3] == 0
    assert ten == pytest.approx(base.immigrants[:10].sum() / 10)
    assert four == pytest.approx(base.immigrants[6:10].sum() / 4)


def test_a_row_in_plain_words():
    young = row(
        "immigration", factor=1.2, sex=WOMEN, ages=AgeGroup(20, 34), first_year=2030,
        last_year=2040, reason="A new factory",
    )  # fmt: skip
    assert young.describe("en") == (
        "Immigration (women, aged 20–34) is 20% higher in 2030–2040. Reason: A new factory"
    )
    assert row("fertility", target=1.5, full_year=2035).describe("sv") == (
        "Den summerade fruktsamheten är 1,5 barn per kvinna från och med 2035, "
        "efter en gradvis förändring."
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_kind_of_row_has_words_of_its_own(language):
    rows = [row(name, factor=0.9) for name, kind in COMPONENTS.items() if kind.by_factor]
    rows += [row(name, mean_years=4) for name, kind in COMPONENTS.items() if kind.by_target]
    rows += [
        row("fertility", factor=0, first_year=first, full_year=full, last_year=last)
        for first in (None, 2030)
        for full in (None, 2035)
        for last in (None, 2040)
    ]
    assert len({each.describe(language) for each in rows}) == len(rows)
