"""Ordinary Excel habits, in workbooks typed by hand: the right figures, or the cell's address."""

import openpyxl
import pytest

from scbproj.document.page import Column, Page, Table
from scbproj.features.compute import compute
from scbproj.features.housing.housing_layout import PLAN
from scbproj.features.regions.sheets.regional_layout import LEVELS
from scbproj.features.scenarios.scenario_layout import SCENARIOS
from scbproj.formats.book import open_book
from scbproj.formats.grid import Grid
from scbproj.model.indicators import total
from scbproj.problems import InputError
from scbproj.storage.all_sheets import source_of, write_pages
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.workbook.long_tables import form_page, read_records
from scbproj.workbook.unread_sheets import _is_set_aside
from tests.formats.making import ods, saved_by_libreoffice, workbook
from tests.formats.workbooks import OPEN_AGE, YEARS, add_sheet

HEADER = ("Område", "År", "Bostadstyp", "Antal")
NONE_BEFORE = (None, 2024, None, 0)
FORMULA = 'table:formula="of:=[.A1]"'
AGES = range(OPEN_AGE + 1)


@pytest.fixture
def town(tmp_path):
    """Saves a town of 100 of each age and sex, where all moves balance, with more sheets."""

    def save(*changes, **sheets):
        book = openpyxl.Workbook()
        book.active.title = "Pyramid"
        book.active.append(["Startår", YEARS[0]])
        book.active.append(["Slutår", YEARS[-1]])
        add_sheet(book, "Startfolkmängd", ("Män", "Kvinnor"), AGES, lambda *_: 100, (2024,))
        add_sheet(book, "Fruktsamhet", YEARS, range(15, 50), lambda *_: 0)
        for sex in ("män", "kvinnor"):
            add_sheet(book, f"Dödsrisk {sex}", YEARS, AGES, lambda age, _: 0.1 * (age == OPEN_AGE))
            for kind, value in (
                ("Utvandringsrisk", 0.01),
                ("Invandring", 1),
                ("Utflyttningsrisk", 0.05),
                ("Inflyttning", 5),
            ):
                add_sheet(book, f"{kind} {sex}", YEARS, AGES, lambda *_, value=value: value)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name.replace("_", " "))
            for row in rows:
                sheet.append(row)
        for change in changes:
            change(book)
        book.save(tmp_path / "town.xlsx")
        return tmp_path / "town.xlsx"

    return save


def told(path):
    """The place and code of each error and warning."""
    try:
        problems = read_assumptions(path).provenance.problems
    except InputError as refused:
        problems = refused.problems
    return [(str(one.place), one.code) for one in problems if one.severity != "note"]


def plan(path):
    return [(row.area, row.year, row.number) for row in read_assumptions(path).housing.rows]


def read(form, *rows):
    """From cells alone: the records, and what is said of them."""
    problems = []
    cells = [[float(cell) if type(cell) is int else cell for cell in row] for row in rows]
    records = read_records(Grid("", cells), form, problems)
    return records, [(one.place.cells, one.code) for one in problems if one.severity != "note"]


def test_blocks_with_headings_merged_areas_and_sums(town):
    rows = [
        HEADER,
        NONE_BEFORE,
        [],
        ["Norr"],
        HEADER,
        ("Norr", 2025, "Småhus", 10),
        (None, 2026, "Småhus", 20),
        ("Summa Norr", None, None, 30),
        [],
        ("Antal", "Bostadstyp", "År", "Område"),
        (5, "Småhus", 2027, "Söder"),
        (35, None, None, "Totalt"),
        [],
        ("Källa:", "planavdelningen"),
    ]
    path = town(lambda book: book["Bostadsplan"].merge_cells("A6:A7"), Bostadsplan=rows)
    assert plan(path) == [("", 2024, 0), ("Norr", 2025, 10), ("Norr", 2026, 20), ("Söder", 2027, 5)]
    assert told(path) == []


def test_years_across_keep_each_number_with_its_cell():
    records, said = read(
        PLAN,
        ("Område", "Typ", "Projekt", 2026, "2027", 2028, "Summa"),
        ("Norr", "Småhus", "Ängen", 10, None, "–", 10),
        ("Söder", "Småhus", "Kajen", None, "1 200", 7, 1300),
        (None, None, "Totalt", 10, 1200, 7),
    )
    assert [
        (row["region"], row["year"], row["number"], row.place("number").cells) for row in records
    ] == [
        ("Norr", 2026, 10, "D2"),
        ("Norr", 2028, 0, "F2"),
        ("Söder", 2027, 1200, "E3"),
        ("Söder", 2028, 7, "F3"),
    ]
    assert said == [("G3", "records.wrong_total")]


NORTH, UNPLACED = ("Norr", 2025, "Småhus", 10), (None, 2026, "Småhus", 20)
WIDE = ("Område", "Typ", 2026, 2027)


@pytest.mark.parametrize(
    ("rows", "cells", "code"),
    [
        ([HEADER, NONE_BEFORE, NORTH, UNPLACED, UNPLACED], "A4:A5", "omitted"),
        ([HEADER, NORTH, ('-"-', *UNPLACED[1:])], "A3", "ditto"),
        ([(None, *HEADER[1:]), NORTH, NORTH], "A2:A3", "no_heading"),
        ([HEADER, (*NORTH, 0.5), (*NORTH, 0.5)], "E2:E3", "no_heading"),
        ([(*HEADER, 2027), (*NORTH, 5)], "E1", "unknown"),
        ([NORTH, HEADER, NORTH], "A1:D1", "above"),
        ([["Område: Norr"], HEADER[1:], NORTH[1:]], "A1", "above"),
        ([HEADER, ["Norr"], UNPLACED], "A2", "alone"),
        ([HEADER, NORTH, NORTH, ("Summa Norr", 2025, "Småhus", 20)], "A4:D4", "sum_read"),
        ([(*HEADER, "Projekt"), (*NORTH, "Totalt"), (*NORTH, "Ön")], "A2:E2", "sum_read"),
        ([HEADER, (*NORTH, None, *HEADER), (*NORTH, None, *NORTH)], "A2:I2", "beside"),
        ([(*WIDE, 2026), ("Norr", "Småhus", 1, 2, 3)], "E1", "twice"),
        ([(*WIDE, "Senare"), ("Norr", "Småhus", 1, 2, 3)], "E1", "unknown"),
    ],
)
def test_what_is_unclear_is_reported_with_its_cells(rows, cells, code):
    assert (cells, f"records.{code}") in read(PLAN, *rows)[1]


@pytest.mark.parametrize(
    "rows", [[NORTH, ("–", *UNPLACED[1:]), UNPLACED], [NORTH, [], UNPLACED, UNPLACED]]
)
def test_a_dash_or_an_empty_row_says_that_empty_is_meant(rows):
    records, said = read(PLAN, HEADER, *rows)
    assert (records.columns["region"], said) == (["Norr", None, None], [])


@pytest.mark.parametrize(
    ("first", "second", "cell"),
    [
        (("Nej", "A", "Dödlighet", 0.9), (None, "A", "Invandring", 2), "A3"),
        ((None, "Hög", "Invandring", 2, 2030), (None, "Låg", "Invandring", 0.5), "E3"),
    ],
)
def test_what_scenario_rows_may_share_is_questioned(first, second, cell):
    header = ("Använd", "Scenario", "Komponent", "Faktor", "Från år")
    assert read(SCENARIOS, header, first, second)[1] == [(cell, "records.omitted")]


def test_another_scenario_or_component_needs_no_dash():
    _, said = read(
        SCENARIOS,
        ("Scenario", "Komponent", "Faktor", "Från år", "Kön"),
        ("A", "Dödlighet", 0.9, 2030, "Män"),
        ("A", "Invandring", 1.1, 2030, None),
        ("B", "Fruktsamhet", 1.1, None, None),
    )
    assert said == []


@pytest.mark.parametrize("language", ["sv", "en"])
def test_our_own_empty_cells_read_back_without_a_question(tmp_path, language):
    content = {
        "region": ["A", None, "B", None],
        "year": [2030, None, 2040, None],
        "ages": [(0, 19), None, (20, None), None],
        "sex": ["men", None, "women", None],
        "death_risk": [1.1, 1.2, 1.3, 1.4],
    }
    write_pages(tmp_path / "out.xlsx", [form_page(LEVELS, content, language)], language)
    source = source_of(open_book(tmp_path / "out.xlsx"))
    columns = source.records(LEVELS).columns
    assert ({key: columns[key] for key in content}, source.problems) == (content, [])


@pytest.mark.parametrize(("cells", "code"), [("D3:D4", "merged_count"), ("C3:D3", "merged_across")])
def test_merged_cells_that_can_mean_two_things(town, cells, code):
    rows = [HEADER, NONE_BEFORE, NORTH, NORTH]
    path = town(lambda book: book["Bostadsplan"].merge_cells(cells), Bostadsplan=rows)
    assert (f"Bostadsplan!{cells}", f"records.{code}") in told(path)


def test_renamed_and_copied_sheets(town):
    rows = [HEADER, NONE_BEFORE, NORTH]
    path = town(
        Bostadsbyggande=rows,
        Bostadsbyggande_kopia=rows,
        Housing_plan_2026=[*rows, NORTH],
        Plan_gammal=[*rows, NORTH],
        Blad1=[("Scenario", "Komponent", "Faktor"), ("Hög", "Fruktsamhet", 1.1)],
        Elever=[("Skola", "År", "Antal"), ("Ängskolan", 2024, 310)],
    )
    assert told(path) == [
        ("Housing plan 2026", "reading.like_form"),
        ("Blad1", "reading.like_form"),
    ]


def test_a_grid_under_a_longer_name_is_not_passed_over(town):
    path = town(lambda book: add_sheet(book, "Nettomigration män ny omgång", YEARS, AGES, max))
    assert told(path) == [("Nettomigration män ny omgång", "reading.unread")]


def test_half_a_row_of_sheet_names(town):
    names = [("Mitt", "Programmets"), ("Plan",), ("Plam", "Bostadsbygge")]
    assert told(town(Plan=[["x"]], Bladnamn=names)) == [
        ("Bladnamn!A2", "reading.half_named"),
        ("Bladnamn!A3:B3", "reading.half_named"),
    ]


def filled_with(name, value):
    def change(book):
        for row in book[name].iter_rows(min_row=5, min_col=2, max_col=4):
            for cell in row:
                cell.value = value

    return change


@pytest.mark.parametrize(
    ("name", "value", "codes"),
    [
        ("Inflyttning män", 0.05, ["reading.inflow_small"]),
        ("Invandring kvinnor", 0.012, ["reading.inflow_small"]),
        ("Inflyttning män", 100, ["reading.inflow_large"]),
        ("Inflyttning män", 1.5, []),
        ("Invandring kvinnor", 0.3, []),
        ("Invandring kvinnor", 0, []),
    ],
)
def test_a_flow_out_of_all_proportion(town, name, value, codes):
    assert told(town(filled_with(name, value))) == [(f"{name}!B5:D65", code) for code in codes]


def areas(*codes):
    return [("Område", "Ålder", "Kön", "Antal"), *((code, None, None, 6100) for code in codes)]


def with_level(town, codes, code):
    levels = [("Område", "Dödlighet"), (code, 2)]
    return town(Områdenas_startfolkmängd=areas(*codes), Områdenas_nivåer=levels)


def test_0010_is_not_10(town):
    assert ("Områdenas nivåer!A2", "regions.unknown_on") in told(with_level(town, (10, 12), "0010"))


@pytest.mark.parametrize(("codes", "code"), [(("0010", "0020"), 10), ((764, 780), "0764")])
def test_zeros_that_excel_has_dropped_still_match(town, codes, code):
    rows = [("Område", "Ålder", "Antal"), *((one, age, 100) for one in codes for age in AGES)]
    path = town(
        Områdenas_startfolkmängd=rows, Områdenas_nivåer=[("Område", "Dödlighet"), (code, 2)]
    )
    assert read_assumptions(path).regions.levels["death_risk"].values.ravel().tolist() == [2, 1]


@pytest.mark.parametrize(
    ("regions", "scenarios", "place", "code"),
    [
        (5001, 0, "Områdenas startfolkmängd", "too_many_regions"),
        (0, 201, "Scenarier", "too_many_scenarios"),
        (300, 100, "Scenarier", "too_many_projections"),
    ],
)
def test_limits(town, regions, scenarios, place, code):
    start = [("Område", "Antal"), *((f"R{number}", 10) for number in range(regions))]
    rows = [(f"S{number}", "Dödlighet", 1.1) for number in range(scenarios)]
    path = town(
        Områdenas_startfolkmängd=start, Scenarier=[("Scenario", "Komponent", "Faktor"), *rows]
    )
    assert told(path) == [(place, f"reading.{code}")]


@pytest.mark.parametrize(
    ("settings", "is_stale"),
    [
        ({"calcMode": "manual", "calcCompleted": False}, True),
        ({"calcMode": "manual", "calcOnSave": False}, True),
        ({"calcMode": "manual"}, False),
    ],
)
def test_formulas_that_were_not_calculated_on_saving(town, settings, is_stale):
    def change(book):
        book["Inflyttning män"]["C7"] = "=B7"
        book.calculation = openpyxl.workbook.properties.CalcProperties(**settings)

    assert (("Inflyttning män!C7", "reading.stale") in told(town(change))) == is_stale


@pytest.mark.parametrize(("automatic", "stale"), [("true", None), ("false", (0, 1))])
def test_manual_calculation_in_ods(tmp_path, automatic, stale):
    cell = '<table:table-cell {} office:value-type="float" office:value="2"/>'
    row = f"<table:table-row>{cell.format('')}{cell.format(FORMULA)}</table:table-row>"
    item = f'<config:config-item config:name="AutoCalculate">{automatic}</config:config-item>'
    path = ods(tmp_path / "in.ods", row, **{"settings.xml": item})
    assert open_book(path).grid("Blad").markup.stale_formula == stale


def test_manual_calculation_in_xls(tmp_path, office):
    given = workbook(tmp_path / "in.xlsx", [2, "=A1"])
    [path] = saved_by_libreoffice([given], "xls", tmp_path, office)
    assert open_book(path).grid("Blad").markup.stale_formula is None
    content = path.read_bytes()
    # LibreOffice stores no mode, so a record for manual takes the place of the 100 iterations.
    content = content.replace(b"\x0c\0\2\0\x64\0", b"\x0d\0\2\0\0\0")
    content = content.replace(b"\x5f\0\2\0\1\0", b"\x5f\0\2\0\0\0")  # nor on saving
    path.write_bytes(content)
    assert open_book(path).grid("Blad").markup.stale_formula == (0, 1)


@pytest.mark.parametrize("column", [2, 3, 4])
def test_a_column_of_totals_in_the_start_population(town, column):
    def change(book):
        sheet = book["Startfolkmängd"]
        sheet["G2"] = 2
        sheet.insert_cols(column)
        for row, value in enumerate(["Totalt", *[200] * len(AGES)], 4):
            sheet.cell(row, column, value)

    path = town(change)
    assert told(path) == []
    assert total(compute(read_assumptions(path)).outcome.population)[0] == 2 * 200 * len(AGES)


def put(name, **cells):
    def change(book):
        for cell, value in cells.items():
            book[name][cell] = value

    return change


@pytest.mark.parametrize(
    ("change", "place", "code"),
    [
        (lambda book: book["Fruktsamhet"].insert_cols(5), "Fruktsamhet!J2:M2", "shifted"),
        (put("Fruktsamhet", F4=2028, F5=0.1), "Fruktsamhet!F4", "continues"),
        (put("Fruktsamhet", A41=50, B41=0.1), "Fruktsamhet!A41", "continues"),
        (put("Pyramid", C2=2060), "Pyramid!C2", "second_value"),
        (put("Pyramid", A3="Fruktsamhet", B3=1.6), "Pyramid!A3", "unknown_setting"),
    ],
)
def test_cells_around_the_grids_and_the_settings(town, change, place, code):
    assert told(town(change)) == [(place, f"reading.{code}")]


def test_a_marked_empty_cell_keeps_its_columns_format(cli, town):
    def change(book):
        book["Åldersgrupper"].column_dimensions["B"].number_format = "@"

    path = town(change, Åldersgrupper=[("Namn", "Ålder"), ("Förskola",), ("Skola", None, 1)])
    assert cli("check", path, "--mark", "marked.xlsx").code == 1
    cell = openpyxl.load_workbook(path.with_name("marked.xlsx"))["Åldersgrupper"]["B3"]
    assert (cell.number_format, cell.fill.fill_type) == ("@", "solid")


def test_a_marked_copy_of_another_format_keeps_merged_cells(cli, town, tmp_path, office):
    rows = [(*HEADER, "Skede"), NONE_BEFORE, NORTH, UNPLACED]
    given = town(lambda book: book["Bostadsplan"].merge_cells("A3:A4"), Bostadsplan=rows)
    [path] = saved_by_libreoffice([given], "xls", tmp_path, office)
    assert cli("check", path, "--mark", "marked.xlsx").code == 0
    assert plan(tmp_path / "marked.xlsx")[1:] == [("Norr", 2025, 10), ("Norr", 2026, 20)]


@pytest.mark.parametrize(
    ("name", "silent"),
    [("Egna scenarier", False), ("Plan Gamla stan", False), ("Plan (old) 2", True)],
)
def test_a_sheet_is_set_aside_only_by_the_end_of_its_name(name, silent):
    assert _is_set_aside(name) is silent


def test_a_drop_down_keeps_a_formula_as_text(tmp_path):
    column = Column("Typ", ["=5+5"], "text", ("=5+5", "Småhus"))
    write_pages(tmp_path / "out.xlsx", [Page(PLAN.key, "", [], [Table([column])])], "sv")
    plan_sheet, lists = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets
    [rule] = plan_sheet.data_validations.dataValidation
    assert rule.formula1 == f"{lists.title}!$A$1:$A$2"
    assert (lists["A1"].value, lists["A1"].data_type) == ("=5+5", "s")


@pytest.mark.parametrize(("second", "said"), [(None, [("E4", "records.omitted")]), ("–", [])])
def test_a_project_that_is_named_on_its_first_year_only_is_questioned(second, said):
    rows = ("Norr", 2024, "Småhus", 0), (*NORTH, "Ön"), ("Norr", 2026, "Småhus", 10, second)
    records, found = read(PLAN, (*HEADER, "Projekt"), *rows)
    assert (records.columns["project"], found) == ([None, "Ön", None], said)


@pytest.mark.parametrize(
    ("second", "is_questioned"),
    [
        (("Norr", 2026, "Småhus", 10, None, "Ön"), True),
        (("Syd", 2025, "Flerbostadshus", 10, None, "Ön"), True),
        (("Norr", 2026, "Småhus", 10, "100 %", "Ön"), False),
        (("Norr", 2026, "Småhus", 10, None, "Udden"), False),
        (("Norr", 2024, "Småhus", 10, None, "Ön"), False),
    ],
)
def test_a_share_built_on_a_projects_first_row_only_is_questioned(second, is_questioned):
    header = *HEADER, "Andel som byggs", "Projekt"
    _, found = read(PLAN, header, (*NORTH, 0.5, "Ön"), second)
    assert found == [("E3", "records.omitted")] * is_questioned


def test_a_share_built_is_questioned_without_a_project_and_is_written_back_in_full():
    rows = (*NORTH, 0.5), ("Norr", 2026, "Småhus", 10), ("Syd", 2027, "Småhus", 10)
    records, found = read(PLAN, (*HEADER, "Andel som byggs"), *rows)
    assert found == [("E3:E4", "records.omitted")]
    written = form_page(PLAN, records.columns, "sv").tables[0].columns
    assert list(written[4].values) == [0.5, 1, None]
