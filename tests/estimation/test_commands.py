"""`estimate` and `rollover`, as the analyst calls them."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from pytest import approx

from scbproj.estimation.edits import edited
from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.setting_layout import SETTINGS
from scbproj.evaluation.rollover import roll_over
from scbproj.features.compute import compute
from scbproj.features.housing.dwelling_types import modelled_types
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.regions.estimating.regional_edits import regional_edits, regional_fingerprints
from scbproj.features.regions.estimating.within_parent import estimate_within_parent
from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.formats.book import open_book
from scbproj.model.age_groups import AgeGroup
from scbproj.model.history import History, Observed
from scbproj.problems import InputError
from scbproj.report.summary.assumptions_text import regions_reason
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import having, read_history
from tests.estimation.histories import by_age, codes, flat, observed, save

HISTORY = flat(3, moves_in=by_age(3, {20: 300}), moves_out=by_age(3, {25: 200}))
CHOSEN = Settings(method="blend", last_year=2028, long_run_fertility=1.5, weighting="linear")


def type_in(path, sheet, **cells):
    book = openpyxl.load_workbook(path)
    for cell, value in cells.items():
        book[sheet][cell] = value
    book.save(path)


def cells(path, sheet):
    with open_book(path) as book:
        return [list(row) for row in book.grid(sheet).rows]


def cell_of(setting):
    return f"B{5 + [one.key for one in SETTINGS].index(setting)}"


def test_every_setting_has_a_row_and_survives_the_workbook(tmp_path):
    chosen = Settings(
        method="long_run_means",
        first_year=2020,
        last_year=2031,
        weighting="exponential",
        smoothing=False,
        mortality_method="constant",
        mortality_years=3,
        trend_years=12,
        drift="end_points",
        causes_from=2030,
        fertility_method="own",
        fertility_years=2,
        long_run_fertility=1.6543210987,
        mean_age_shift=-0.5,
        long_run_childlessness=0.15,
        migration_method="regional_rules",
        migration_years=7,
        years_left_out=(2011, 2014, 2015),
        years_kept=(2016,),
        recent_start=False,
        towards_trend=False,
        long_run_immigration=0.0,
        long_run_net_migration=-120.0,
        moves_inside=False,
        long_run_years=9,
        transition_years=4,
    )
    same = {name for name, value in vars(chosen).items() if value == vars(Settings())[name]}
    assert same == {"places", "method_implied", "varied"}
    for language in ("sv", "en"):
        path = save(tmp_path / f"{language}.xlsx", History(measures={}, settings=chosen), language)
        assert read_history(path).settings == chosen


def test_typed_settings_steer_the_estimate_and_are_recorded(cli, tmp_path):
    path = save(tmp_path / "h.xlsx", HISTORY, "sv")
    typed = {"long_run_fertility": "1,5", "transition_years": 2, "last_year": 2060}
    type_in(path, "Val för skattningen", **{cell_of(key): value for key, value in typed.items()})
    call = cli("estimate", path, "--last-year", 2027)
    assert call.code == 0
    # Nobody is added, though 1,000 are born, 1,030 die, 600 move in and 400 out.
    assert "2022–2024 med +830 personer om året" in call.err

    output = tmp_path / "h-antaganden.xlsx"
    made = read_assumptions(output)
    assert made.fertility[made.projected].sum(axis=(1, 2, 3)) == approx([1.25, 1.5, 1.5], abs=1e-4)
    basis = made.basis
    assert basis.settings == Settings(
        method="blend", **typed | {"long_run_fertility": 1.5, "last_year": 2027}
    )
    assert basis.base_years["migration"] == (2022, 2023, 2024)
    assert "Når den valda nivån 1,50 år 2026." in basis.reasons["fertility"].sv
    assert edited(made, basis.fingerprints) == {}
    levels = {row[0]: row[1:3] for row in cells(output, "Nivåer") if row}
    assert (levels[2024], levels[2026]) == ([approx(1), None], [None, approx(1.5)])
    assert len(openpyxl.load_workbook(output)["Nivåer"]._charts) == 5


@pytest.mark.parametrize(
    ("setting", "value", "said"),
    [
        ("long_run_fertility", "high", "Enter a number"),
        ("long_run_fertility", 170, "between 0.1 and 10"),
        ("migration_years", 2.5, "whole number"),
        ("weighting", "heavy", "Even, Linear, Exponential"),
        ("first_year", 2031, "complete only for 2023–2024"),
    ],
)
def test_a_bad_setting_names_its_cell_and_nothing_is_written(cli, tmp_path, setting, value, said):
    path = save(tmp_path / "h.xlsx", flat(1))
    type_in(path, "Estimation settings", **{cell_of(setting): value})
    call = cli("estimate", path, "-o", "a.xlsx")
    assert call.code == 1
    assert f"h.xlsx has 1 problem\n  Estimation settings!{cell_of(setting)}" in call.err
    assert said in call.err
    assert list(tmp_path.iterdir()) == [path]


def test_the_example_history_uses_every_module_of_chapter_5(cli, tmp_path):
    assert cli("example", "--kind", "history", "h.xlsx", "--lang", "en").code == 0
    call = cli("estimate", "h.xlsx", "-o", "a.xlsx", "--last-year", 2045)
    assert (call.code, call.err) == (0, "")
    used = {"causes", "parity", "groups", "group_levels", "returns", "durations"}
    assert set(read_assumptions(tmp_path / "a.xlsx").basis.modules) == used
    assert "A modelled example" in cells(tmp_path / "a.xlsx", "About the estimate")[1][0]


def test_an_empty_history_asks_for_a_population(cli):
    assert cli("template", "--kind", "history", "h.xlsx", "--lang", "en").code == 0
    call = cli("estimate", "h.xlsx")
    assert call.code == 1
    assert "The history has no population" in call.err


def last_round(*options):
    """2024–2028, from the history as it was a year ago."""
    return having(estimate(until(HISTORY, 2023), CHOSEN).assumptions, *options)


def test_rollover_keeps_the_analysts_sheets_and_lists_the_edits_it_replaces(cli, tmp_path):
    row = Row(
        component="moves_in", factor=1.1, first_year=2027, ages=AgeGroup(20, 24), reason="Campus"
    )
    types = modelled_types("en")
    plan = Housing(tuple(Building(y, types[0].name, 20) for y in range(2022, 2028)), types)
    old = replace(last_round(Scenarios((row,)), plan), title="Our town")
    write_pages(tmp_path / "old.xlsx", assumption_sheets(old, "en"), "en")
    type_in(tmp_path / "old.xlsx", "Moves in women", F25=777)
    assert cli("run", "old.xlsx", "-o", "results.xlsx").code == 0
    save(tmp_path / "h.xlsx", HISTORY, "sv")

    call = cli("rollover", "results.xlsx", "h.xlsx", "-o", "new.xlsx")
    assert call.code == 0
    assert "Moves in women: 1 hand-edited cell was replaced." in call.out
    listed = cells(tmp_path / "new.xlsx", "From the last round")[-1]
    new = read_assumptions(tmp_path / "new.xlsx")
    assert listed == [
        "Moves in women",
        "F25",
        2026,
        20,
        777,
        approx(new.movers_in[4, 0, 1, 20], rel=1e-5),
    ]
    assert (new.years, new.title) == (range(2025, 2030), "Our town")
    assert (new.start == 1000).all()
    assert new.scenarios.rows == (row,)
    assert [(b.year, b.number) for b in new.housing.rows] == [(y, 20) for y in range(2022, 2028)]
    assert new.basis.settings == replace(CHOSEN, last_year=2029)


@pytest.mark.parametrize("flags", [(), ("--scenario", "Campus")])
def test_rollover_says_when_its_figure_is_a_scenarios(cli, tmp_path, flags):
    old = last_round(Scenarios((Row(scenario="Campus", component="moves_in", factor=1.1),)))
    write_pages(tmp_path / "old.xlsx", assumption_sheets(old, "en"), "en")
    save(tmp_path / "h.xlsx", HISTORY, "en")
    assert cli("run", "old.xlsx", "-o", "results.xlsx", *flags).code == 0

    call = cli("rollover", "results.xlsx", "h.xlsx", "-o", "new.xlsx")
    assert call.code == 0
    assert ("That figure is for the scenario Campus" in call.out) == bool(flags)


def with_last_population(population, year=2024):
    values = HISTORY.measures["population"].values[:, 0].copy()
    values[-1] = population
    return History(measures=HISTORY.measures | {"population": observed(values, year - 3)})


@pytest.mark.parametrize(
    ("history", "code"),
    [
        (lambda old: until(HISTORY, 2023), "no_new_year"),
        (lambda old: until(HISTORY, 2022), "no_new_year"),
        (lambda old: with_last_population(old.outcome.population[1].round()), "projected"),
        (lambda old: with_last_population(1000.5), "fractions"),
        (lambda old: flat(3, persons=1500), "other_area"),
        (
            lambda old: flat(3, population=None, mean_population=by_age(4, {range(101): 1000})),
            "not_counted",
        ),
    ],
)
def test_rollover_starts_only_from_a_newly_observed_population(history, code):
    old = compute(last_round())
    with pytest.raises(InputError) as refused:
        roll_over(old, history(old))
    assert code in codes(refused.value)


def test_rollover_refuses_a_year_that_has_not_ended():
    future = {
        name: replace(measure, years=tuple(year + 500 for year in measure.years))
        for name, measure in HISTORY.measures.items()
    }
    with pytest.raises(InputError) as refused:
        roll_over(compute(last_round()), History(measures=future), this_year=2026)
    assert "future" in codes(refused.value)


def test_other_settings_in_the_same_year_give_a_new_estimate_and_a_warning():
    history = having(until(HISTORY, 2023), Settings(long_run_fertility=2.0, transition_years=1))
    rolled = roll_over(compute(last_round()), history)
    assert rolled.new.assumptions.fertility[-1].sum() == approx(2)
    assert "same_year" in codes(rolled)


def test_rollover_says_what_it_cannot_carry_over():
    old = last_round(Scenarios((Row(component="moves_in", factor=1.1),)))
    basis = replace(old.basis, modules=("returns",), fingerprints={})
    said = codes(roll_over(compute(replace(having(old, basis), boys_share=0.52)), HISTORY))
    assert {"not_estimated", "without_returns", "boys_share", "factor_passed"} <= set(said)


def test_a_history_that_only_sets_its_years_leaves_the_other_choices_to_the_last_round():
    rolled = roll_over(compute(last_round()), having(HISTORY, Settings(last_year=2031)))
    assert rolled.new.assumptions.basis.settings == replace(CHOSEN, last_year=2031)


def test_settings_that_only_the_last_round_had_are_not_dropped_in_silence():
    old = compute(last_round())
    other = roll_over(old, having(HISTORY, Settings(long_run_fertility=1.7)))
    assert "settings_dropped" in codes(other)
    same = roll_over(old, having(HISTORY, replace(CHOSEN, long_run_fertility=1.7)))
    assert "settings_dropped" not in codes(same)


def sub_areas(last_year=2024, names=("A", "B")):
    """400 and 600 of each age, but 450 and 550 at the end of 2024."""
    persons = np.reshape([[400.0, 600], [400, 600], [450, 550]], (3, 2, 1, 1, 1))
    counts = Observed(
        values=persons * np.ones((2, 101)),
        years=(2022, 2023, 2024),
        ages=tuple(range(101)),
        regions=names,
    )
    return until(History(measures={"population": counts}), last_year)


def round_with_sub_areas():
    old = estimate_within_parent(sub_areas(2023), last_round())[0]
    return having(old, replace(old.regions, groups={"School": ("A", "B")}))


def test_one_rollover_renews_the_sub_areas_and_lists_edits_there_and_in_observed_years(
    cli, tmp_path
):
    old = tmp_path / "old.xlsx"
    write_pages(old, assumption_sheets(round_with_sub_areas(), "en"), "en")
    book = openpyxl.load_workbook(old)
    book["Moves in women"]["B25"] = 5
    book["Regional start population"].cell(5 + 30, 5, 410)
    levels = book["Regional levels"]
    headers = [cell.value for cell in levels[4]]
    levels.append([{"Region": "B", "Age": "80+", "Mortality": 1.2}.get(h) for h in headers])
    book.save(old)
    save(tmp_path / "h.xlsx", HISTORY)
    save(tmp_path / "areas.xlsx", sub_areas())

    call = cli("rollover", old, "h.xlsx", "areas.xlsx", "-o", "new.xlsx")
    assert call.code == 0
    rows = [row for row in cells(tmp_path / "new.xlsx", "From the last round") if len(row) > 3]
    assert [[cell for cell in row if cell is not None] for row in rows if row[0] != "Sheet"] == [
        ["Moves in women", "B25", 2022, 20, 5, 300],
        ["Regional start population", "Number", "A, men, age 30", 410],
        ["Regional levels", "Mortality", "B, age 80+", 1.2],
    ]
    new = read_assumptions(tmp_path / "new.xlsx")
    regions, prints = new.regions, new.basis.fingerprints
    assert (regions.start[:, 0, 0, 30].tolist(), regions.groups) == (
        [450, 550],
        {"School": ("A", "B")},
    )
    assert (edited(new, prints), regional_edits(regions, prints)) == ({}, {})


def test_regions_may_be_reordered_and_a_deleted_or_added_schedule_is_an_edit():
    levels = {"fertility": Schedule(np.reshape([1, 1, 0.8, 0.9], (1, 2, 1, 1, 2)), (0, 30))}
    start = np.arange(202.0).reshape(2, 1, 1, 101)
    regions = Regions(codes=("A", "B"), start=start, levels=levels)
    own = {"death_risk": Schedule(np.reshape([np.nan, 0], (1, 2, 1, 1, 1)))}
    other = Regions(codes=("B", "A"), start=start[::-1], own=own)
    found = regional_edits(other, regional_fingerprints(regions))
    assert {name: one.changed[0, :, 0, 0].tolist() for name, one in found.items()} == {
        "death_risk": [[False], [True]],
        "fertility_level": [[True, True], [False, False]],
    }


def test_sub_areas_without_a_new_count_are_refused_or_marked_as_old():
    old = compute(round_with_sub_areas())
    with pytest.raises(InputError) as refused:
        roll_over(old, HISTORY, None, sub_areas(2023), "areas.xlsx")
    assert (refused.value.file, codes(refused.value)) == ("areas.xlsx", ["not_counted"])
    kept = roll_over(old, HISTORY)
    assert ("old_regions" in codes(kept), kept.regional_edits) == (True, {})
    said = [sentence["en"] for sentence in regions_reason(compute(kept.new.assumptions))]
    assert "The regions are shared out by an older population than that of 2024." in said
    assert "regions_gone" in codes(roll_over(old, HISTORY, None, sub_areas(names=("A", "C"))))


def test_a_tiny_edit_is_seen_and_rounding_is_not():
    old = last_round()
    basis, risks = old.basis, old.death_risk * (1 + 1e-14)
    risks[4, 0, 1, 70] *= 1.00001
    found = edited(replace(old, death_risk=risks), basis.fingerprints)
    assert {name: np.argwhere(mask).tolist() for name, mask in found.items()} == {
        "death_risk": [[4, 0, 1, 70]]
    }


def test_damaged_checksums_draw_a_warning_and_the_workbook_still_runs(cli, tmp_path):
    write_pages(tmp_path / "a.xlsx", assumption_sheets(last_round(), "en"), "en")
    type_in(tmp_path / "a.xlsx", "Checksums", A5="oops")
    call = cli("check", "a.xlsx")
    assert call.code == 0
    assert "The sheet has been changed" in call.err
