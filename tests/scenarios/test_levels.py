"""The sheet of levels by year, typed in as an analyst would. Expected levels are worked by hand."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from scbproj.catalogue import LANGUAGES, Text
from scbproj.estimation.estimate import Estimate
from scbproj.estimation.settings import Basis, Settings
from scbproj.evaluation.rollover import carry_over
from scbproj.examples import municipality
from scbproj.features.compute import compute
from scbproj.features.scenarios.scenario_rows import Scenarios
from scbproj.model import indicators
from scbproj.model.axes import MEN
from scbproj.problems import InputError, Place
from scbproj.report.summary import assumptions_text
from scbproj.report.timeline import Timeline
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from scbproj.storage.results_workbook import result_sheets
from tests.cases import flat, having, random_assumptions
from tests.regions.making import random_regions
from tests.scenarios.making import assert_same, refused, row, run, summary, totals

SHEET = "Antaganden per år"
TOWN = random_assumptions(
    3, origins=1, open_age=95, years=6, earlier_years=1, cohort=1000, domestic=True
)


def fertility(results):
    return indicators.fertility_rates(results.outcome).sum(axis=-1)


def net_of_all_moves(outcome):
    return totals(outcome.immigration - outcome.emigration + outcome.moves_in - outcome.moves_out)


@pytest.fixture(scope="module")
def offered(tmp_path_factory):
    path = tmp_path_factory.mktemp("levels") / "town.xlsx"
    write_pages(path, assumption_sheets(TOWN, "sv", ["scenarios"]), "sv")
    return path


def cell(sheet, label, heading, below=0):
    header = next(cells for cells in sheet.iter_rows() if cells[0].value == "Komponent")
    at = next(one.row for one in sheet["A"] if one.value == label)
    return sheet.cell(at + below, next(one.column for one in header if one.value == heading))


@pytest.fixture
def typed(offered, tmp_path):
    """Reads the workbook after `(label, heading, value)` are typed, or with a `bare` sheet."""

    def read(*cells, bare=(), scenario_row=()):
        book = openpyxl.load_workbook(offered)
        for label, heading, value, *below in cells:
            cell(book[SHEET], label, heading, *below).value = value
        if bare:
            del book[SHEET]
            sheet = book.create_sheet(SHEET)
            for line in bare:
                sheet.append(line)
        del book["Scenarier"]
        if scenario_row:
            sheet = book.create_sheet("Scenarier")
            sheet.append(["Scenario", "Komponent", "Faktor", "Mål"])
            sheet.append(scenario_row)
        book.save(tmp_path / "typed.xlsx")
        return read_assumptions(tmp_path / "typed.xlsx")

    return read


def errors(read):
    with pytest.raises(InputError) as caught:
        compute(read())
    summary(caught.value.problems)
    return [problem for problem in caught.value.problems if problem.severity == "error"]


def reported(assumptions):
    """The warnings, and anything at all that is said of the sheet of levels."""
    problems = assumptions.provenance.problems
    return summary([p for p in problems if p.severity != "note" or p.place.sheet == SHEET])


def test_the_untouched_sheet_changes_nothing_and_shows_the_estimate(typed, offered):
    assert typed().scenarios is None
    assert reported(typed()) == []
    sheet = openpyxl.load_workbook(offered)[SHEET]
    assert cell(sheet, "Invandring", 2026, 1).value == pytest.approx(TOWN.immigrants[2].sum())


def test_levels_are_met_joined_by_lines_and_held(typed):
    assumptions = typed(("Fruktsamhet", 2025, 1.45), ("Fruktsamhet", 2028, "1,6"))
    results = compute(assumptions)
    assert fertility(results) == pytest.approx([1.45, 1.5, 1.55, 1.6, 1.6, 1.6])
    assert reported(assumptions) == []
    [held] = results.problems
    assert "held at 1.6 in 2029–2030" in held.message("en")
    assert assumptions.scenarios.rows[0].describe("en") == (
        "Total fertility is 1.45 children per woman in 2025, 1.6 in 2028, "
        "and is held there to the end."
    )


def test_the_first_level_is_approached_from_the_base_year(typed):
    base = TOWN.immigrants[0].sum()
    outcome = compute(typed(("Invandring", 2027, base + 300))).outcome
    assert totals(outcome.immigration) - base == pytest.approx([100, 200, 300, 300, 300, 300])


def test_only_next_year_is_corrected_when_the_row_lets_go(typed):
    results = compute(typed(("Invandring", 2025, 500), ("Invandring", "Till och med", 2025)))
    assert totals(results.outcome.immigration) == pytest.approx([500, *totals(TOWN.immigrants[2:])])
    assert results.problems == ()


def test_the_net_of_all_moves_is_met_through_domestic_moves_in(typed):
    outcome = compute(typed(("Flyttnetto totalt", 2025, "+900"), ("Invandring", 2025, 40))).outcome
    assert net_of_all_moves(outcome) == pytest.approx([900] * 6)
    assert totals(outcome.immigration) == pytest.approx([40] * 6)


@pytest.mark.parametrize("flow", ["immigrants", "net_migrants"])
def test_without_domestic_moves_the_net_of_all_moves_is_net_migration(flow):
    country = flat(start=100, years=2, **{flow: 1})
    assert_same(
        run(country, row("net_total", target=900)).outcome,
        run(country, row("net_migration", target=900)).outcome,
    )


NET_ALONE = replace(
    flat(start=1000, years=1, net_migrants={(0, MEN, 20): -30, (0, MEN, 30): 20}), plus_minus=True
)


@pytest.mark.parametrize(
    ("target", "at_20", "at_30"),
    [(0, -24, 24), (15, -15, 30), (90, 30, 60), (-35, -45, 10), (-110, -90, -20)],
)
def test_a_net_of_either_sign_moves_gains_and_losses_by_the_same_share(target, at_20, at_30):
    results = run(NET_ALONE, row("net_total", target=target))
    assert results.outcome.net_migration[0, 0, MEN, [20, 30]] == pytest.approx([at_20, at_30])
    assert results.problems == ()


def test_a_net_far_from_the_grids_is_pointed_out():
    assert summary(run(NET_ALONE, row("net_total", target=900)).problems) == [
        ("far_net", "1:target")
    ]


def test_a_gain_turned_to_a_loss_takes_from_the_regions_those_who_are_there():
    whole = random_assumptions(4, origins=1, years=2, net_migration=True)
    whole = replace(
        whole,
        immigrants=0 * whole.immigrants,
        emigration_risk=0 * whole.immigrants,
        plus_minus=True,
    )
    size = np.abs(whole.net_migrants[-1]).sum()
    results = run(
        having(whole, random_regions(whole, 1, count=3)), row("net_total", target=-2 * size)
    )
    assert results.outcome.net_migration.max() <= 0
    assert_same(results.regional.outcome, run(results.effective).regional.outcome)


@pytest.mark.parametrize(
    ("flow", "topic"), [("immigrants", "immigration"), ("net_migrants", "net_migration")]
)
def test_the_summary_does_not_quote_the_estimate_for_a_net_that_is_typed(flow, topic):
    basis = Basis(
        settings=Settings(), base_years={}, reasons={topic: Text("Skattat.", "Estimated.")}
    )
    country = replace(flat(start=100, years=2, **{flow: 1}), basis=basis)
    for rows, is_quoted in (([], True), ([row("net_total", target=900)], False)):
        _, reason = assumptions_text.assumptions(Timeline.of(run(country, *rows)), "en")[topic]
        assert ("Estimated." in reason) == is_quoted


def test_each_sex_has_its_own_life_expectancy(typed):
    results = compute(typed(("Medellivslängd män", 2025, 80), ("Medellivslängd kvinnor", 2025, 85)))
    risks = results.effective.death_risk[TOWN.projected]
    life = indicators.life_expectancy(results.outcome, risks)[..., 0]
    np.testing.assert_allclose(life, [[80, 85]] * 6)


@pytest.mark.parametrize("corner", [None, "År", "Antagande", "Komponent"])
def test_a_bare_sheet_may_have_gaps_and_a_title_with_a_year(typed, corner):
    bare = [
        ["Beslutade", 2024],
        [],
        [corner, 2025, 2027, "2030"],
        ["Summerad fruktsamhet", 1.4, "–", 1.9],
        ["Domestic moves in", 2000, 2200],
    ]
    assumptions = typed(bare=bare)
    results = compute(assumptions)
    assert reported(assumptions) == [("records.above", "A1:B1")]
    assert fertility(results) == pytest.approx([1.4, 1.5, 1.6, 1.7, 1.8, 1.9])
    assert totals(results.outcome.moves_in) == pytest.approx([2000, 2100, 2200, 2200, 2200, 2200])


def test_a_level_below_a_heading_of_results_is_not_passed_over(typed):
    bare = [[None, 2025], ["Fruktsamhet", 1.5], ["Resultat"], ["Invandring", 50]]
    assumptions = typed(bare=bare)
    assert reported(assumptions) == [("levels.below_results", "A3")]
    assert [one.component for one in assumptions.scenarios.rows if one.path] == ["fertility"]


@pytest.mark.parametrize(
    ("cells", "code", "place"),
    [
        ([("Fruktsamhet", 2026, "hög")], "files.text", "E7"),
        ([("Fruktsamhet", 2027, 1.5), ("Fruktsamhet", "Till och med", 2026)], "until_early", "B7"),
        ([("Invandring", 2025, 50), ("Invandring", 2026, -5)], "too_low", "E13"),
        (
            [
                (f"Inrikes {name}", 2025, 900)
                for name in ("inflyttning", "utflyttning", "flyttnetto")
            ],
            "same_lever",
            "D23",
        ),
    ],
)
def test_a_fault_is_named_with_its_cell(typed, cells, code, place):
    [found] = errors(lambda: typed(*cells))
    assert (found.code.endswith(code), str(found.place)) == (True, f"{SHEET}!{place}")


def test_an_unknown_label_and_a_year_typed_twice_are_errors(typed):
    bare = [[None, 2025], ["Fruktsamhet", 1.5], ["TFR", 1.6], ["Födda", 900]]
    assert {p.place.cells for p in errors(lambda: typed(bare=bare))} == {"A4", "B3"}


@pytest.mark.parametrize("values", [(1.1, None), (None, 1.7)])
def test_a_main_row_that_contradicts_a_level_names_both_cells(typed, values):
    level = ("Fruktsamhet", 2025, 1.5)
    [found] = errors(lambda: typed(level, scenario_row=[None, "Fruktsamhet", *values]))
    assert found.place.sheet == "Scenarier"
    assert f"{SHEET}!D7" in found.message("sv")


def test_a_named_scenario_lies_over_the_levels(typed):
    assumptions = typed(("Fruktsamhet", 2025, 1.5), scenario_row=["Hög", "Fruktsamhet", 1.2])
    assert fertility(compute(assumptions, "Hög")) == pytest.approx([1.8] * 6)


def test_typing_over_the_estimate_is_pointed_out(typed):
    assert reported(typed(("Fruktsamhet", 2026, 1.5, 1))) == [("levels.typed_over", "D8:I8")]


def test_a_passed_level_keeps_its_line_and_is_pointed_out(typed):
    results = compute(typed(bare=[[None, 2022, 2023, 2027], ["Fruktsamhet", 1.0, 1.2, 1.6]]))
    assert fertility(results)[:3] == pytest.approx([1.4, 1.5, 1.6])
    warned = [problem for problem in results.problems if problem.severity == "warning"]
    assert summary(warned) == [("levels.passed_unused", "B2"), ("levels.passed", "C2")]
    assert "2025–2026" in warned[1].message("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_results_keep_what_was_typed_and_show_what_was_used(typed, tmp_path, language):
    assumptions = typed(
        ("Medellivslängd kvinnor", 2026, 85),
        ("Flyttnetto totalt", 2025, 900),
        ("Flyttnetto totalt", "Till och med", 2027),
        ("Flyttnetto totalt", "Motivering", "Ny fabrik"),
    )
    path, results = tmp_path / "results.xlsx", compute(assumptions)
    write_pages(path, result_sheets(results, language), language)
    again = read_assumptions(path)
    assert again.scenarios == assumptions.scenarios
    assert reported(again) == []
    if language == "sv":
        sheet = openpyxl.load_workbook(path, data_only=True)[SHEET]
        assert cell(sheet, "Flyttnetto totalt", "Hålls").value == "2026–2027"
        assert cell(sheet, "Flyttnetto totalt", 2027, 2).value == pytest.approx(900)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {"full_year": 2028}),
        ({"full_year": 2025}, {"full_year": 2028}),
        ({"first_year": 2025}, {"first_year": 2026, "full_year": 2028}),
        ({"first_year": 2025}, {"first_year": 2025, "full_year": 2028}),
        ({"first_year": 2025, "last_year": 2025}, {"full_year": 2028}),
    ],
)
def test_a_later_scenario_target_takes_over_from_an_earlier_one(first, second):
    rows = row("fertility", target=1.45, **first), row("fertility", target=1.6, **second)
    for ordered in (rows, rows[::-1]):
        results = run(TOWN, *ordered)
        assert fertility(results) == pytest.approx([1.45, 1.5, 1.55, 1.6, 1.6, 1.6])
        assert results.problems == ()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {}),
        ({}, {"first_year": 2027, "last_year": 2028}),
        ({"full_year": 2028}, {"first_year": 2026, "full_year": 2030}),
        ({"last_year": 2028}, {"first_year": 2027}),
    ],
)
def test_targets_that_contradict_each_other_are_still_refused(first, second):
    rows = row("fertility", target=1.45, **first), row("fertility", target=1.6, **second)
    assert summary(refused(TOWN, *rows)) == [("targets_overlap", "2:target")]


def test_the_run_says_when_a_level_overrides_the_housing_plan():
    town = municipality.assumptions("sv")
    level = row("net_total", target=200, full_year=2027, path=((2027, 200),), last_year=2027)
    [said] = [p for p in run(town, level).problems if p.code == "levels.overrides_plan"]
    assert f"{town.first_year}–2027" in said.message("en")
    assert not run(replace(town, housing=None, regions=None, needs=None), level).problems


def test_a_new_round_keeps_the_levels_and_points_out_those_that_have_passed():
    level = row("fertility", target=1.4, full_year=2025, path=((2025, 1.4), (2027, 1.6)))
    level = replace(level, places={"2025": Place(SHEET, "E7")})
    later = replace(TOWN, first_year=2026, earlier_years=2)
    old = having(TOWN, Scenarios((level,)))
    rolled = carry_over(old, Estimate(assumptions=later, levels={}, cohorts=None, problems=()))
    assert fertility(compute(rolled.new.assumptions))[:2] == pytest.approx([1.5, 1.6])
    [passed] = [problem for problem in rolled.problems if problem.code == "levels.passed"]
    assert passed.place == Place(SHEET)  # the old cell is another year's in the new workbook
