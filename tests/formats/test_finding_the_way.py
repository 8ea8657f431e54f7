"""What a new workbook shows and hides, and grids that end early or have a third origin."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from scbproj.features.compute import compute
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet
from scbproj.problems import InputError
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, input_sheets, read_assumptions
from tests.cases import random_assumptions
from tests.formats.workbooks import DEATHS, START, saved
from tests.importing.conftest import clock, service

__all__ = ["clock", "service"]

TOWN = random_assumptions(1, origins=1, open_age=95, years=2, earlier_years=3, domestic=True)


def shown(book):
    return [sheet.title for sheet in book if sheet.sheet_state == "visible"]


def test_a_started_municipality_shows_twenty_sheets_and_says_what_it_hides(cli, service):
    assert cli("start", "2480", "--first-year", 2020, "-o", "a.xlsx", "--lang", "sv").code == 0
    book = openpyxl.load_workbook("a.xlsx")
    assert shown(book)[:4] == ["Läs mig", "Antaganden per år", "Bostadsbyggande", "Scenarier"]
    assert len(shown(book)) <= 20
    assert cli("estimate", "a.xlsx", "-o", "b.xlsx").code == 0
    assert len(shown(openpyxl.load_workbook("b.xlsx", read_only=True))) <= 20
    listed = book["Läs mig"]["A"]
    assert [cell.value for cell in listed if cell.hyperlink] == shown(book)[1:]
    assert set(book.sheetnames) - {cell.value for cell in listed} <= {"Läs mig", "Rullistor"}
    assert book["Använda val"].protection.sheet
    assert not [one for one in book["Använda val"].data_validations.dataValidation if one.formula1]


def test_an_optional_sheet_is_shown_once_it_is_used(tmp_path):
    own = replace(TOWN, age_groups=AgeGroups((GroupSet("Egna", (AgeGroup(3, 9),)),)))
    for assumptions, is_shown in ((TOWN, False), (own, True)):
        write_pages(tmp_path / "a.xlsx", assumption_sheets(assumptions, "sv", ["age_groups"]), "sv")
        book = openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True)
        assert "Åldersgrupper" in book.sheetnames
        assert ("Åldersgrupper" in shown(book)) == is_shown


def test_a_grid_opens_at_the_first_projected_year_and_shows_its_totals(tmp_path):
    write_pages(tmp_path / "a.xlsx", assumption_sheets(TOWN, "sv"), "sv")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx", data_only=True)["Invandring män"]
    assert (sheet.sheet_view.pane.topLeftCell, sheet["E4"].value) == ("E5", 2025)
    assert sheet["E3"].value == pytest.approx(TOWN.immigrants[3, 0, 0].sum())
    risks = sheet.parent["Utflyttningsrisk män"]
    assert risks["E3"].value == pytest.approx(TOWN.move_out_risk[3, 0, 0].sum())
    assert read_assumptions(tmp_path / "a.xlsx").remarks.sheet_notes == {}


def test_g2_may_raise_the_death_risks_though_an_observed_one_is_1(tmp_path):
    risks = TOWN.death_risk.clip(max=0.5)
    risks[0, 0, 0, 95] = 1
    write_pages(tmp_path / "a.xlsx", assumption_sheets(replace(TOWN, death_risk=risks), "sv"), "sv")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    book["Dödsrisk män"]["G2"] = 1.1
    book.save(tmp_path / "a.xlsx")
    read = read_assumptions(tmp_path / "a.xlsx").death_risk
    np.testing.assert_allclose(read[:, 0, 0], np.minimum(1.1 * risks[:, 0, 0], 1))


def test_only_the_grids_that_the_projection_departed_from_say_so():
    steered = replace(TOWN, scenarios=Scenarios((Row(component="emigration", factor=1.1, sex=0),)))
    sheets = input_sheets(steered, "sv", results=compute(steered))
    assert [one.sheet for one in sheets if getattr(one, "caution", "")] == ["emigration_risk.men"]


def test_a_last_year_beyond_the_grids_gives_one_message(tmp_path):
    with pytest.raises(InputError) as caught:
        read_assumptions(saved(tmp_path / "a.xlsx", ("Pyramid", "B2", 2030)))
    [problem] = caught.value.problems
    assert str(problem.place) == "Pyramid!B2"
    assert "Förläng antagandena" in problem.message("sv")
    assert "2028–2030" in problem.message("en")


@pytest.mark.parametrize("year", [2020, 2026])
def test_a_wrong_first_year_gives_one_message(tmp_path, year):
    with pytest.raises(InputError) as caught:
        read_assumptions(saved(tmp_path / "a.xlsx", ("Pyramid", "B1", year)))
    [problem] = caught.value.problems
    assert f"is of 2024, but First year is {year}" in problem.message("en")


def test_the_last_year_of_the_grids_can_be_held(tmp_path):
    hold = ("Pyramid", "A3", "Förläng antagandena"), ("Pyramid", "B3", "Ja")
    held = read_assumptions(saved(tmp_path / "a.xlsx", *hold), last_year=2030)
    plain = read_assumptions(saved(tmp_path / "b.xlsx"))
    for name in ("fertility", "death_risk", "emigration_risk", "immigrants"):
        np.testing.assert_array_equal(getattr(held, name), getattr(plain, name)[[0, 1, 2, 2, 2, 2]])
    [said] = [p for p in held.provenance.problems if p.code == "reading.last_year_held"]
    assert "2027 also hold in 2028–2030" in said.message("en")


@pytest.mark.parametrize(
    ("names", "count"),
    [
        (["Startfolkmängd Norden"], 1),
        (["Fruktsamhet U2", "Dödsrisk män U2"], 1),
        (["Startfolkmängd 2023", "Startfolkmängd S (2)", "Startfolkmängd gammal"], 0),
    ],
)
def test_sheets_for_a_third_origin_are_named_in_one_warning(tmp_path, names, count):
    def copy(book):
        for name in names:
            book.copy_worksheet(book[START if "Start" in name else DEATHS]).title = name

    problems = read_assumptions(saved(tmp_path / "a.xlsx", copy)).provenance.problems
    found = [problem for problem in problems if problem.code == "reading.third_origin"]
    assert [problem.values["names"] for problem in found] == [names] * count
    assert all("two origins" in problem.message("en") for problem in found)
