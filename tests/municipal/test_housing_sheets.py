"""The housing sheets as an analyst types them, in a workbook that our own writer did not make."""

import openpyxl
import pytest

from scbproj.features.compute import compute
from scbproj.model.indicators import total
from scbproj.problems import InputError
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.formats.workbooks import OPEN_AGE, YEARS, add_sheet

PLAN = ("Område", "År", "Bostadstyp", "Antal", "Andel som byggs")
TYPES = ("Bostadstyp", "Personer per bostad", "Ålder", "Andel av de boende")
NONE_BEFORE = (None, 2024, None, 0)


def saved(path, plan, types=()):
    """A town of 100 of each age and sex, where nothing happens but the plan."""
    book = openpyxl.Workbook()
    book.active.title = "Pyramid"
    book.active.append(["Startår", YEARS[0]])
    book.active.append(["Slutår", YEARS[-1]])
    ages = range(OPEN_AGE + 1)
    add_sheet(book, "Startfolkmängd", ("Män", "Kvinnor"), ages, lambda *_: 100, (2024,))
    add_sheet(book, "Fruktsamhet", YEARS, range(15, 50), lambda *_: 0)
    for kind in ("Dödsrisk", "Utvandringsrisk", "Invandring", "Utflyttningsrisk", "Inflyttning"):
        for sex in ("män", "kvinnor"):
            add_sheet(book, f"{kind} {sex}", YEARS, ages, lambda *_: 0)
    for name, rows in (("Bostadsbyggande", [PLAN, *plan]), ("Bostadstyper", [TYPES, *types])):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path / "town.xlsx")
    return path / "town.xlsx"


def growth(path):
    return total(compute(read_assumptions(path)).outcome.population)[1:] - 200 * (OPEN_AGE + 1)


def test_types_are_known_in_both_languages_and_shares_as_text(tmp_path):
    plan = [NONE_BEFORE, ("Ön", 2025, "småhus", 10), (None, "2026", "Flat", "200", "50 %")]
    assert growth(saved(tmp_path, plan)) == pytest.approx([30, 200, 200])


def test_a_default_can_be_replaced_in_part_and_a_type_added(tmp_path):
    plan = [NONE_BEFORE, (None, 2025, "Småhus", 10), (None, 2026, "Kollektiv", 2)]
    types = [("House", 2.5), ("Kollektiv", 8, "20-29", 0.5), ("Kollektiv", None, 30, 0.49)]
    path = saved(tmp_path, plan, types)
    assert growth(path) == pytest.approx([25, 41, 41])
    moved_in = compute(read_assumptions(path)).outcome.moves_in[1]
    assert moved_in[..., 30].sum() == pytest.approx(16 * 49 / 99)


@pytest.mark.parametrize(
    ("plan", "types", "place", "code"),
    [
        ([(None, 2025, "Villa", 1)], [], "Bostadsbyggande!C3", "housing.unknown_type"),
        ([(None, 2025, None, 1)], [], "Bostadsbyggande!C3", "housing.no_type"),
        ([(None, 2025, "Småhus", -2e6)], [], "Bostadsbyggande!D3", "records.not_allowed"),
        ([(None, 2025, "Småhus", 1, 75)], [], "Bostadsbyggande!E3", "records.not_allowed"),
        ([(None, "2025-2027", "Småhus", 9)], [], "Bostadsbyggande!B3", "records.not_allowed"),
        ([], [("Egen", None, "0+", 1)], "Bostadstyper!B2", "housing.no_persons"),
        ([], [("Egen", 2)], "Bostadstyper!C2", "housing.no_profile"),
        ([], [("Egen", 2, "0+", 0.9)], "Bostadstyper!D2", "housing.shares"),
        ([], [("Småhus", 2), ("Småhus", 3)], "Bostadstyper!B3", "housing.two_persons"),
        ([], [("A", 2, "0+", 0.5), ("A", 2, 7, 0.5)], "Bostadstyper!C3", "housing.overlap"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, plan, types, place, code):
    with pytest.raises(InputError) as refused:
        read_assumptions(saved(tmp_path, [NONE_BEFORE, *plan], types))
    errors = [problem for problem in refused.value.problems if problem.severity == "error"]
    assert [(str(problem.place), problem.code) for problem in errors] == [(place, code)]


def test_a_plan_without_base_years_is_refused_and_nothing_is_written(tmp_path, cli):
    call = cli("run", saved(tmp_path, [(None, 2025, "Småhus", 10)]), "-o", "out.xlsx")
    assert (call.code, (tmp_path / "out.xlsx").exists()) == (1, False)
    assert "en rad för 2024 med antalet 0" in call.err


def test_results_in_another_language_run_again_with_the_plan_counted_once(tmp_path, cli):
    plan = [NONE_BEFORE, (None, 2025, "Småhus", 10, 0.5), (None, 2026, "Egen", 1)]
    path = saved(tmp_path, plan, [("Egen", 4, "20+", 1)])
    assert cli("run", path, "-o", "out.xlsx", "--lang", "en").code == 0
    again = tmp_path / "out.xlsx"
    assert read_assumptions(again).housing == read_assumptions(path).housing
    assert growth(again) == pytest.approx([15, 19, 19])


def test_a_row_of_totals_is_not_built_again(tmp_path):
    plan = [NONE_BEFORE, ("Ön", 2025, "Småhus", 10), ("Summa", 2025, "Småhus", 10)]
    with pytest.raises(InputError, match="Bostadsbyggande!A4"):
        growth(saved(tmp_path, plan))


def with_sheets(path, **sheets):
    book = openpyxl.load_workbook(path)
    for name, rows in sheets.items():
        title = name.replace("_", " ")
        if title in book:
            del book[title]
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_plan_with_its_years_across_is_read_with_its_demolition(tmp_path):
    across = [
        ("Projekt", "Bostadstyp", "Andel", 2024, 2025, 2026, "Summa"),
        ("Kajen", "Flerbostadshus", 0.5, None, 100, 200, 300),
        ("Ängen", "Småhus", None, 0, 10, -5, 5),
    ]
    path = with_sheets(saved(tmp_path, []), Bostadsbyggande=across)
    built = compute(read_assumptions(path)).effective.housing_effect.built
    assert built[:, 0].tolist() == [[10, 50], [-5, 100], [0, 0]]


AGEING = (*TYPES, "Husets ålder", "Ersätts utifrån")


def test_ageing_and_existing_dwellings_are_read_and_written_back(tmp_path, cli):
    types = [
        AGEING,
        ("Egen", 2, "20+", 1, None, 0.5),
        ("Egen", 2.2, None, None, 10),
        ("Småhus", 1.5),
    ]
    path = saved(tmp_path, [NONE_BEFORE, (None, 2025, "Egen", 10)])
    existing = [("Område", "Antal"), ("Ön", 4000), ("Land", 5000), ("Summa", 9000)]
    with_sheets(path, Bostadstyper=types, Befintliga_bostäder=existing)
    housing = read_assumptions(path).housing
    house, own = housing.types[0], housing.types[-1]
    assert [(one.building_age, one.persons) for one in own.occupancies] == [(0, 2), (10, 2.2)]
    assert (own.later[0].profile, own.replaced_from_outside) == (own.profile, 0.5)
    assert house.later[0].persons == 1.6  # the modelled 3.2, at half the persons
    assert [row.number for row in housing.existing] == [4000, 5000]
    assert cli("run", path, "-o", "out.xlsx", "--lang", "en").code == 0
    assert read_assumptions(tmp_path / "out.xlsx").housing == housing


@pytest.mark.parametrize(
    ("types", "code"),
    [
        ([("Egen", 2, "0+", 1, 10)], "housing.no_new_building"),
        ([("Småhus", 2, None, None, 2.5)], "housing.whole_years"),
        (
            [("Småhus", 3, None, None, 0, 1), ("Småhus", 3, None, None, 5, 0)],
            "housing.two_values",
        ),
    ],
)
def test_bad_ageing_is_refused(tmp_path, types, code):
    path = with_sheets(saved(tmp_path, [NONE_BEFORE]), Bostadstyper=[AGEING, *types])
    with pytest.raises(InputError) as refused:
        read_assumptions(path)
    assert [p.code for p in refused.value.problems if p.severity == "error"] == [code]
