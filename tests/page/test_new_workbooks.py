"""The steps that make a workbook from the analyst's keep their work, or say what they left."""

import re
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from scbproj.commands.estimate_assumptions import estimate_regions
from scbproj.commands.loading import load_history
from scbproj.commands.new_workbook import example
from scbproj.commands.roll_over_round import roll_over
from scbproj.commands.run_projection import run
from scbproj.problems import InputError
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.history_workbook import history_pages


@pytest.fixture(scope="module")
def history():
    return example("municipal-history").value


def areas_of(history, years=range(2020, 2025), scale=1.0, codes=None):
    """The sub-areas' populations alone."""
    people = history.measures["population"].part(years, history.measures["population"].regions)
    people = replace(people, values=people.values * scale, regions=codes or people.regions)
    return replace(history, measures={"population": people}, reference={}, published={})


def written(history, path):
    write_pages(path, history_pages(history, "sv"), "sv")
    return path


@pytest.fixture(scope="module")
def own_work(history, tmp_path_factory):
    """The town's workbook with a history, and with a sheet and a column of the analyst's own."""
    path = tmp_path_factory.mktemp("own") / "egen.xlsx"
    recent = replace(history, measures={"births": history.measures["births"]}, reference={})
    write_pages(path, [*example("municipality").sheets(), *history_pages(recent, "sv")], "sv")
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mina kalkyler")["A1"] = "=1+2"
    sheet = book["Scenarier"]
    header = next(c for row in sheet.iter_rows() for c in row if c.value == "Komponent").row
    sheet.cell(header, 30, "Kommentar från Eva")
    sheet.cell(header + 1, 30, "Stäm av")
    book.save(path)
    return path


def warnings_of(answer):
    return " ".join(
        p.message() for _, found in answer.problems for p in found if p.severity == "warning"
    )


def test_adding_sub_areas_keeps_the_history_and_names_what_it_leaves(own_work, history, tmp_path):
    answer = estimate_regions(areas_of(history), own_work)
    assert "sheets are not carried over: Mina kalkyler." in warnings_of(answer)
    assert "columns are not carried over: Scenarier: Kommentar från Eva." in warnings_of(answer)
    answer.write_workbook(tmp_path / "new.xlsx")
    kept = load_history(tmp_path / "new.xlsx").value.measures["births"]
    np.testing.assert_array_equal(kept.totals(), history.measures["births"].totals())


def test_formulas_that_become_values_are_named_but_not_those_that_we_wrote(town, history, tmp_path):
    results, own = tmp_path / "results.xlsx", tmp_path / "own.xlsx"
    run(town).write_workbook(results)
    for clean in (town, results):
        assert "formulas" not in warnings_of(estimate_regions(areas_of(history), clean))
    with zipfile.ZipFile(town) as old, zipfile.ZipFile(own, "w") as new:
        at = openpyxl.load_workbook(town, read_only=True).sheetnames.index("Dödsrisk män") + 1
        for name in old.namelist():
            xml = old.read(name)
            if name.endswith(f"/sheet{at}.xml"):
                xml = re.sub(rb'(<c r="F90"[^>]*>)<v>(.*?)</v>', rb"\1<f>1*\2</f><v>\2</v>", xml)
            new.writestr(name, xml)
    for answer in (estimate_regions(areas_of(history), own), roll_over(own, history)):
        assert "formulas are not carried over from Dödsrisk män." in warnings_of(answer)


def test_a_wrong_area_in_the_plan_is_told_together_with_other_errors(ask, town, tmp_path):
    book = openpyxl.load_workbook(town)
    book["Dödsrisk män"]["F12"] = "fel"
    plan = book["Bostadsbyggande"]
    header = next(cell for row in plan.iter_rows() for cell in row if cell.value == "Område")
    plan.cell(header.row + 1, header.column, "Atlantis")
    book.save(tmp_path / "faulty.xlsx")
    problems = ask("run", projection={"file": tmp_path / "faulty.xlsx"}).problems
    assert {p["sheet"] for p in problems if p["severity"] == "error"} == {
        plan.title,
        "Dödsrisk män",
    }


def test_the_dwellings_of_replaced_sub_areas_are_left_with_a_word(town, history):
    old = run(town).value.given
    assert "until" in warnings_of(estimate_regions(areas_of(history, codes=tuple("ABCDE")), old))
    plan = replace(old.housing, rows=tuple(replace(row, area="") for row in old.housing.rows))
    old = replace(old, housing=plan, scenarios=None, needs=None)
    answer = estimate_regions(areas_of(history, codes=tuple("ABCDE")), old)
    assert plan.existing[0].area in warnings_of(answer)
    assert run(answer.value).value.regional.regions.codes == tuple("ABCDE")


@pytest.mark.parametrize("scale", [0.83, 3])
def test_sub_areas_that_do_not_sum_to_the_whole_are_refused(town, history, scale):
    with pytest.raises(InputError, match="Include each region once"):
        estimate_regions(areas_of(history, scale=scale), town)


def test_a_small_gap_is_told_at_once(town, history):
    assert "a large gap" in warnings_of(estimate_regions(areas_of(history, scale=0.96), town))
    assert warnings_of(estimate_regions(areas_of(history), town)).count("gap") == 0


def test_the_next_round_gives_its_workbooks_forecast_and_names_own_columns(own_work, history):
    answer = roll_over(own_work, history, language="en")
    assert "Kommentar från Eva" in warnings_of(answer)
    persons = run(answer.value).value.outcome.population[-1].sum()
    [table, sentence] = answer.summary[1:3]
    assert "Population" not in table.columns[0].values
    assert f"gives {persons:,.0f} inhabitants in 2041" in sentence


def test_the_new_year_alone_is_told_to_add_the_earlier_history(town, history):
    new_year = {name: one.part([2025], one.regions) for name, one in history.measures.items()}
    with pytest.raises(InputError, match="together with the earlier history"):
        roll_over(town, replace(history, measures=new_year))


def test_a_round_that_cannot_run_is_made_but_comes_with_its_errors(ask, town, history, tmp_path):
    """The plan names areas that the new history lacks."""
    others = areas_of(history, range(2022, 2027), codes=tuple("ABCDE"))
    regions = written(others, tmp_path / "areas.xlsx")
    assert ask("identify", file=regions).value["contents"] == ["areas"]
    whole = written(history, tmp_path / "whole.xlsx")
    reply = ask("rollover", workbook=town, history=whole, regions=regions)
    [made] = reply.files
    errors = {(p["file"], p["sheet"]) for p in reply.problems if p["severity"] == "error"}
    assert (made.name, "Bostadsbyggande") in errors
