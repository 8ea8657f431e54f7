"""What a council reads: areas and groups, one whole number for a figure, and the sources."""

from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest

from scbproj.catalogue import Word
from scbproj.commands.run_projection import px_files, write_handout
from scbproj.document.chapters import Figure, Heading
from scbproj.document.page import Table
from scbproj.estimation.settings import Basis, Settings
from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.model.age_groups import DEFAULT_SETS, AgeGroup, AgeGroups
from scbproj.model.past import with_observed_regions
from scbproj.model.provenance import Remarks
from scbproj.report.chapters import chapter
from scbproj.report.published_cubes import cubes
from scbproj.report.result_sheets import result_pages
from scbproj.report.summary.assumptions_text import sources
from scbproj.report.timeline import Timeline
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from scbproj.storage.results_workbook import result_sheets
from tests.cases import flat, having, random_assumptions
from tests.needs.test_places import text
from tests.report.test_handing_over import secretive, unzipped

GROUPS = {"East": ("1", "2"), "Island": ("3",)}


def town(seed=0):
    whole = random_assumptions(seed, origins=1, years=6, cohort=300, domestic=True)
    shares = np.random.default_rng(seed).dirichlet([20] * 3, whole.start.shape)
    start = np.moveaxis(shares, -1, 0) * whole.start
    return having(whole, Regions(codes=("1", "2", "3"), groups=GROUPS, start=start))


def blocks(results, key, kind):
    return [block for block in chapter(results, key, "en").blocks if isinstance(block, kind)]


def row(table, *labels):
    rows = zip(*(column.values for column in table.columns), strict=True)
    [found] = [values[len(labels) :] for values in rows if values[: len(labels)] == labels]
    return list(found)


def titled(results, key, title):
    [table] = [table for table in blocks(results, key, Table) if table.title.startswith(title)]
    return table


@pytest.mark.parametrize("seed", range(3))
def test_an_age_group_is_one_whole_number_everywhere(seed):
    results = compute(town(seed))
    sheets = {page.sheet: page for page in result_pages(results, "en")}
    budget = row(sheets["budget"].tables[0], "Age 1–5")
    [chart] = [f for f in blocks(results, "ages", Figure) if f.caption.startswith("Preschool")]
    [column] = [c for c in sheets["by_age_group"].tables[0].columns if c.header == "Age 1–5"]
    assert budget == list(chart.table.columns[1].values) == list(column.values)

    for label, area in (("2", "2"), ("East", "East")):
        school = row(sheets["school_ages"].tables[0], label, "Age 1–5")
        by_group = sheets["regions_age_groups"].tables[0]
        alone = compute(town(seed), region=area)
        assert school == row(by_group, label, "Preschool and school", "Age 1–5")
        assert school == list(Timeline.of(alone).persons(AgeGroup(1, 5)))
        section = titled(results, "areas", f"{area}: population by")
        assert section.columns[3].values[1] == school[-1]
        assert section.columns[3].values[-1] == round(alone.outcome.population[-1].sum())
        assert (
            titled(results, "appendix", f"{area}: children").columns[-1].values[1:6].sum()
            == school[-1]
        )


@pytest.mark.parametrize("seed", range(3))
def test_scenarios_intervals_and_px_files_have_the_same_whole_numbers(seed):
    given = having(town(seed), Scenarios((Row(scenario="More", component="moves_in", factor=1.1),)))
    results = with_simulations(compute(given), 20)
    sheets = {page.sheet: page for page in result_pages(results, "en")}
    school = row(sheets["school_ages"].tables[0], "2", "Age 1–5")
    by_scenario = sheets["scenario_region_groups"].tables[0]
    assert row(by_scenario, "2", "Age 1–5", "Main projection") == school
    area, ages, _, projected = (c.values for c in sheets["regional_intervals"].table.columns[:4])
    assert projected[(area == "2") & (ages == "Age 1–5")].tolist() == school
    cube = cubes(results, "en")["age_groups"]
    assert cube.values[2, list(cube.variables[1].codes).index("1-5")].tolist() == school
    alone = compute(given, region="2").alternatives
    assert AgeGroup(1, 5).total(alone.by_age).T.tolist() == [
        school,
        row(by_scenario, "2", "Age 1–5", "More"),
    ]


def test_groups_have_a_table_of_their_own_and_one_of_one_area_has_no_section():
    results = compute(town())
    areas, groups = blocks(results, "areas", Table)[:2]
    assert areas.columns[0].values == ["1", "2", "3", "All regions"]
    assert groups.columns[0].values == ["East", "Island"]
    headings = blocks(results, "areas", Heading)
    assert [(h.text, h.together) for h in headings] == [(n, True) for n in ("1", "2", "3", "East")]
    assert chapter(compute(town(), region="1"), "areas", "en").blocks == []


def test_an_areas_chart_begins_with_its_observed_years(tmp_path):
    base = town()
    start = base.regions.start
    counted = {2022: start * 0.8, 2023: start * 0.9, 2024: start * [[[[1]]], [[[1]]], [[[2]]]]}
    past = with_observed_regions(None, ("1", "2", "3"), counted, 2024)
    write_pages(tmp_path / "in.xlsx", assumption_sheets(replace(base, past=past), "sv"), "sv")
    read = read_assumptions(tmp_path / "in.xlsx")
    assert read.past.regions == past.regions
    _, first, _, other_borders, group = (f.chart for f in blocks(compute(read), "areas", Figure))
    for chart in first, group:
        assert (chart.observed, chart.categories.values[0]) == (3, 2022)
        assert chart.series[0].column.values[:3] == pytest.approx([80, 90, 100], abs=0.02)
    assert other_borders.observed == 0
    assert Timeline.of(compute(read, region="East")).counted == (2022, 2023, 2024)


def test_the_appendix_has_each_age_group_once():
    tables = blocks(compute(having(town(), AgeGroups(DEFAULT_SETS))), "appendix", Table)
    headers = [c.header for t in tables for c in t.columns if str(c.header).startswith("Age ")]
    assert len(headers) == len(set(headers))
    assert {"Age 6–9", "Age 90+"} <= set(headers)


def test_the_oldest_and_the_movers_ages_are_told():
    moves = {"movers_in": {20: 30, 40: 5}, "move_out_risk": {30: 0.5}}
    results = compute(flat(start={29: 40, 89: 30, 95: 20}, **moves))
    assert "aged 90 and over rises by 60 (150%)" in text(results, "summary")
    assert "gain at ages 19–24, 60 a year. They bring the largest loss at ages 25–34, 40" in text(
        results, "components"
    )


def test_a_sheets_name_is_no_source():
    source = "t.xlsx: Folkmängd; t.ods: Födda: Födda efter region, SCB; d.csv: Döda, SCB; Own count"
    found = sources(compute(having(flat(), Remarks(source))))
    assert found == ["Födda efter region, SCB", "Döda, SCB", "Own count"]


@pytest.mark.parametrize(("source", "is_named"), [("TAB5963.px: SCB", True), ("UN", False)])
def test_the_published_projection_is_named_if_it_is_scbs(source, is_named):
    reasons = {"fertility": Word("reasons.given", {"last": 2070})}
    basis = Basis(settings=Settings(), base_years={}, reasons=reasons)
    said = text(compute(having(flat(fertility=0.05), basis, Remarks(source))), "method")
    assert ("The published projection is Statistics Sweden's." in said) == is_named


@pytest.mark.parametrize("as_first_released", [False, True])
def test_one_regions_results_do_not_pass_on_the_scenarios_name(tmp_path, as_first_released):
    first = compute(secretive(), "SECRET scenario", "01")
    if as_first_released:
        first = replace(first, given=replace(first.given, title="01 – Town – SECRET scenario"))
    write_pages(tmp_path / "results.xlsx", result_sheets(first, "en"), "en")
    again = compute(read_assumptions(tmp_path / "results.xlsx"))
    write_handout(again, "en", handout := BytesIO())
    assert b"SECRET" not in unzipped(handout) + b"".join(px_files(again, "en").values())
    assert again.given.title.endswith("scenario")
