"""A housing plan as planners keep and paste it, and the slips that they make."""

import csv

import pytest

from scbproj.features.compute import compute
from scbproj.features.housing.dwelling_types import default_types
from scbproj.problems import InputError
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.municipal.test_housing_sheets import NONE_BEFORE, TYPES, growth, saved, with_sheets

HEADER = ("Område", "År", "Bostadstyp", "Antal", "Projekt")


def pasted(tmp_path, *rows, **sheets):
    plan = [HEADER, NONE_BEFORE, *rows]
    return with_sheets(saved(tmp_path, []), **{"Bostadsbyggande": plan} | sheets)


def warned(path):
    assumptions = read_assumptions(path)
    problems = (*assumptions.provenance.problems, *compute(assumptions).problems)
    warnings = [(p.place.cells, p.code) for p in problems if p.severity == "warning"]
    return [one for one in warnings if one[1] != "model.table_never_ends"]  # nobody dies here


def flats(year, project, area="Ön"):
    return area, year, "Flerbostadshus", 10, project


@pytest.mark.parametrize(("cell", "found"), [(None, [("E5", "housing.named_once")]), ("-", [])])
def test_a_project_named_on_its_first_row_only_is_found_across_other_rows(tmp_path, cell, found):
    rows = flats(2025, "Kajen"), flats(2025, None, "Land"), flats(2026, cell)
    assert warned(pasted(tmp_path, *rows)) == found


def test_a_dash_for_no_project_outlives_a_run(tmp_path, cli):
    path = pasted(tmp_path, flats(2025, "Kajen"), flats(2025, None, "Land"), flats(2026, "-"))
    assert cli("run", path, "-o", "out.xlsx").code == 0
    assert warned(tmp_path / "out.xlsx") == []
    assert read_assumptions(tmp_path / "out.xlsx").housing == read_assumptions(path).housing


@pytest.mark.parametrize("other", ["Södra Kajjen", "Sodra kajen", "Kv. Södra Kajen", "Södra Kjaen"])
def test_a_project_spelt_two_ways_draws_a_warning(tmp_path, other):
    path = pasted(tmp_path, flats(2025, "Södra Kajen"), flats(2026, other))
    assert warned(path) == [("E4", "housing.two_spellings")]


def test_a_hyphen_inside_a_name_draws_a_warning(tmp_path):
    path = pasted(tmp_path, flats(2025, "Kajkvarteren"), flats(2026, "Kaj-kvarteren"))
    assert warned(path) == [("E4", "housing.two_spellings")]


def test_stages_and_neighbours_are_no_misspellings(tmp_path):
    names = "Kajen 1", "Kajen 2", "Kajen A", "Kajen B", "Östra Kajen", "Västra Kajen", "kajen  1"
    names += "Berga 1:12", "Berga 11:2", "Berga", "Berga A"
    assert warned(pasted(tmp_path, *(flats(2025, name) for name in names))) == []


def test_a_row_pasted_twice_draws_a_warning(tmp_path):
    path = pasted(tmp_path, flats(2025, "Kajen"), flats(2026, "Kajen"), flats(2025, "Kajen"))
    assert warned(path) == [("A5:E5", "housing.pasted_twice")]


@pytest.mark.parametrize("year", [1927, 2207])
def test_a_stray_year_draws_a_warning(tmp_path, year):
    assert ("B3", "housing.stray_year") in warned(pasted(tmp_path, flats(year, None)))


def test_an_impossible_year_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"Bostadsbyggande!B3 .*1027"):
        read_assumptions(pasted(tmp_path, flats(1027, None)))


def test_zeros_in_past_years_a_total_and_a_comment_draw_no_warning(tmp_path):
    plan = [
        ("Kommentar", "Projekt", "Bostadstyp", "Andel", 2023, 2024, 2025),
        ("Överklagad", "Kajen", "Flerbostadshus", 0.5, 0, 0, 100),
    ]
    existing = [("Område", "Antal"), ("Ön", 4000), ("Land", 5000), ("Totalt", 9000)]
    path = pasted(tmp_path, Bostadsbyggande=plan, Befintliga_bostäder=existing)
    assert warned(path) == []
    assert read_assumptions(path).housing.rows[-1].project == "Kajen"


def test_a_comment_is_still_the_project_where_there_is_no_other(tmp_path):
    plan = [(*HEADER[:4], "Kommentar"), NONE_BEFORE, flats(2025, "Kajen")]
    housing = read_assumptions(pasted(tmp_path, Bostadsbyggande=plan)).housing
    assert housing.rows[-1].project == "Kajen"


def test_a_code_counts_as_a_type_with_its_gain_and_timing(tmp_path):
    types = [
        (*TYPES[:2], "Tillskott till kommunen", "Varav första året", "Räknas som"),
        ("Flerbostadshus", 2, 0.5, 0.6),
        ("H", None, None, None, "Flat"),
    ]
    path = pasted(tmp_path, (None, 2025, "H", 100), Bostadstyper=types)
    assert growth(path) == pytest.approx([60, 84, 93.6])
    with_sheets(path, Bostadstyper=[types[0], types[2], types[1]])  # the code above its type
    assert growth(path) == pytest.approx([60, 84, 93.6])
    with_sheets(path, Bostadstyper=[*types, ("B", None, None, None, "Villa")])
    with pytest.raises(InputError, match=r"Bostadstyper!E4 .*Villa"):
        read_assumptions(path)


def test_a_new_workbook_has_the_measured_defaults(cli):
    cli("example", "town.xlsx", "--kind", "municipality")
    assert read_assumptions("town.xlsx").housing.types == default_types("sv")


@pytest.mark.parametrize("with_zeros", [True, False])
def test_stockholms_plan_goes_in_as_it_was_saved(tmp_path, shared_data, with_zeros):
    """The city publishes 45,528 dwellings, of which 3,813, 2,860 and 3,094 in 2025–2027."""
    with (shared_data / "housing/stockholm_P2025_housing_plan.csv").open(
        encoding="latin-1"
    ) as file:
        _, *rows = csv.reader(file, delimiter=";")
    rows = [(*row[:4], int(row[4]), int(row[5])) for row in rows if with_zeros or row[5] != "0"]
    header = "Område", "Kommentar", "Projekt", "Bostadstyp", "År", "Antal"
    types = [(code, "Flerbostadshus") for code in sorted({row[3] for row in rows})]
    path = pasted(
        tmp_path,
        Bostadsbyggande=[header, *rows, (None, None, None, None, 2024, 0)],
        Bostadstyper=[("Bostadstyp", "Räknas som"), *types],
    )
    assert warned(path) == []
    assert sum(row.number for row in read_assumptions(path).housing.rows) == 45_528
    assert growth(path) == pytest.approx([1.7 * n for n in (3813, 6673, 9767)])
