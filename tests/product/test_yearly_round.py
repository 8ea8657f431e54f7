"""Where the steps of a municipality's year meet."""

from dataclasses import replace
from pathlib import Path

import pytest

import scbproj
from scbproj.features.compute import compute
from scbproj.features.november.november_pattern import NovemberRow
from scbproj.report.chapters.beside_forecast import main_reasons
from scbproj.report.timeline import Timeline
from scbproj.storage.assumptions_workbook import read_assumptions

STORED = Path(__file__).parents[1] / "promises" / "format-1"


def test_boundaries_are_written_once_and_never_over_the_users_own(cli, tmp_path):
    (tmp_path / "own.geojson").write_text("mine")
    for name in ("town.xlsx", "town.xlsx", "own.xlsx"):
        assert cli("example", name, "--kind", "municipality", "--force").code == 0
    found = {path.name: path.read_bytes() for path in tmp_path.glob("*.geojson")}
    assert found.keys() == {"town.geojson", "own.geojson", "own-2.geojson"}
    assert (found["own.geojson"], found["own-2.geojson"]) == (b"mine", found["town.geojson"])


def test_a_follow_up_does_not_ask_for_a_level_in_a_year_that_has_passed(cli, tmp_path):
    cli("example", "town.xlsx", "--kind", "municipality")
    old = read_assumptions(tmp_path / "town.xlsx")
    scbproj.write(replace(old, movers_in=1.3 * old.movers_in), tmp_path / "old.xlsx")
    advice = "type your own level for 2025"
    assert advice in cli("run", "old.xlsx", "--lang", "en").err
    followed = cli("followup", "old.xlsx", STORED / "municipal-history.xlsx", "--lang", "en")
    assert followed.code == 0
    assert advice not in followed.err


def test_no_cause_is_set_against_a_difference_that_is_mainly_unexplained():
    timeline = Timeline.of(compute(read_assumptions(STORED / "municipality.xlsx")))
    assert len(list(main_reasons(timeline, {"births": 1300, "deaths": -1900, "other": 0}))) == 2
    assert not list(main_reasons(timeline, {"births": 1300, "deaths": -900, "other": -3200}))


@pytest.mark.parametrize("flags", [("--region", "11", "-o"), ("--formulas",)])
def test_a_written_workbook_keeps_the_pattern_for_1_november(cli, tmp_path, flags):
    town = read_assumptions(STORED / "municipality.xlsx")
    scbproj.write(replace(town, november=(NovemberRow((20, 20), 0.1),)), tmp_path / "town.xlsx")
    assert cli("run", "town.xlsx", *flags, "written.xlsx").code == 0
    again = scbproj.read(tmp_path / "written.xlsx")
    even, found = (
        scbproj.project(each).table("population_1_november").query("age == 20").value.to_numpy()
        for each in (replace(again, november=None), again)
    )
    assert found == pytest.approx(1.1 * even)
