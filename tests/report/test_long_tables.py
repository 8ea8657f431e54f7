"""The five tables and the life tables, against the specification and the paper's plain loop."""

from itertools import product

import pytest

from tests import plain_loop
from tests.cases import flat, random_assumptions
from tests.report.making import written

FLOW = ("År", "Ålder", "Kön", "Antal", "S/U-pop")
HEADERS = {
    "Folkmängd": ("År", "Ålder", "Kön", "Åld5", "Åld10", "Antal", "S/U-pop"),
    "Födda": ("År", "Ålder", "Antal", "S/U-pop"),
    "Avlidna": FLOW,
    "Invandring": FLOW,
    "Utvandring": FLOW,
}
SEXES, ORIGINS = ("Män", "Kvinnor"), ("S", "U")


@pytest.fixture(scope="module")
def expected(by_origin):
    return plain_loop.project(*plain_loop.arguments(by_origin))


@pytest.mark.parametrize("name", HEADERS)
def test_each_is_an_excel_table_alone_on_its_sheet(results, name):
    sheet = results.book[name]
    (table,) = sheet.tables.values()
    assert results.rows(name)[0] == HEADERS[name]
    assert tuple(column.name for column in table.tableColumns) == HEADERS[name]
    assert table.ref == table.autoFilter.ref == sheet.dimensions
    assert sheet.freeze_panes == "A2"


def test_population_runs_by_year_age_sex_and_origin(results, expected):
    rows = results.rows("Folkmängd")[1:]
    keys = list(product(range(4), range(106), range(2), range(2)))
    assert [(*row[:3], row[6]) for row in rows] == [
        (2024 + year, age, SEXES[sex], ORIGINS[origin]) for year, age, sex, origin in keys
    ]
    persons = [expected[origin].population[year][age][sex] for year, age, sex, origin in keys]
    assert [row[5] for row in rows] == pytest.approx(persons, rel=1e-12)


def test_age_bands_are_text(results):
    bands = {row[1]: row[3:5] for row in results.rows("Folkmängd")}
    assert [bands[age] for age in (0, 9, 10, 104, 105)] == [
        ("0-4", "0-9"),
        ("5-9", "0-9"),
        ("10-14", "10-19"),
        ("100-104", "100+"),
        ("105+", "100+"),
    ]


@pytest.mark.parametrize("name", ["Avlidna", "Utvandring", "Invandring"])
def test_events_sum_the_open_class(results, by_origin, expected, name):
    rows = results.rows(name)[1:]
    assert len(rows) == 3 * 106 * 4
    events = {
        "Avlidna": [tables.deaths for tables in expected],
        "Utvandring": [tables.emigrants for tables in expected],
        "Invandring": [sheets.immigrants for sheets in plain_loop.arguments(by_origin)[:2]],
    }[name]
    for year, age, sex, persons, origin in rows:
        by_age = [both[SEXES.index(sex)] for both in events[ORIGINS.index(origin)][year - 2025]]
        assert persons == pytest.approx(sum(by_age[105:]) if age == 105 else by_age[age])


def test_births_are_by_the_mothers_age_and_origin(results, expected):
    rows = results.rows("Födda")[1:]
    assert rows == [
        (2025 + year, age, pytest.approx(expected[origin].births[year][age]), ORIGINS[origin])
        for year, age, origin in product(range(3), range(15, 50), range(2))
    ]


def test_life_tables_hold_the_earlier_years_too(results, by_origin):
    for (sex, word), origin in product(enumerate(("män", "kvinnor")), range(2)):
        name = f"Medellivslängd {word} {ORIGINS[origin]}"
        rows = results.rows(name)
        assert rows[0][0] == name
        assert rows[3][:6] == ("Ålder", 2023, 2024, 2025, 2026, 2027)
        assert [row[0] for row in rows[4:]] == list(range(106))
        risks = by_origin.death_risk[0, origin, sex].tolist()
        alive, lived = 1.0, 0.0
        for risk in risks + risks[-1:] * 200:
            alive *= 1 - risk
            lived += alive
        assert rows[4][1] == pytest.approx(lived)


def test_one_population_in_english(tmp_path):
    """Ages 0, 1 and 2 stay apart on every sheet, and sum to the total."""
    start = {(0, 0, 0): 10, (0, 0, 1): 20, (0, 0, 2): 30}
    results = written(flat(open_age=60, start=start), tmp_path / "one.xlsx", "en")
    rows = results.rows("Population")
    assert rows[0] == ("Year", "Age", "Sex", "Age5", "Age10", "Number", "Origin")
    assert [row for row in rows[1:] if row[0] == 2024 and row[5]] == [
        (2024, age, "Men", "0-4", "0-9", persons, "All") for age, persons in enumerate((10, 20, 30))
    ]
    assert rows[-1] == (2025, 60, "Women", "60+", "60+", 0, "All")
    pyramid = results.columns("Pyramid data", "Region")
    assert [pyramid[age][0] for age in "012"] == [10, 20, 30]
    assert results.columns("Pyramid", "Year", left=13)["Population"] == [60, 60]
    words = " ".join(text for name in results.book.sheetnames for text in results.texts(name))
    assert "foreign" not in (words + " ".join(results.book.sheetnames)).lower()


def test_optional_flows_have_tables_of_their_own(tmp_path):
    given = random_assumptions(2, open_age=60, years=1, citizenship=True, domestic=True)
    results = written(given, tmp_path / "flows.xlsx")
    risk = given.naturalisation_risk[0, 1, 0, 30]
    naturalised = pytest.approx(given.start[1, 0, 29] * risk)
    assert (2025, 30, "Män", naturalised, "U") in results.rows("Naturaliserade")
    movers = pytest.approx(given.movers_in[0, 0, 1, 30])
    assert (2025, 30, "Kvinnor", movers, "S") in results.rows("Inrikes inflyttade")
    overview = results.columns("Pyramid", "År", left=13)
    assert overview["Invandring"][1] == pytest.approx(given.immigrants.sum())
    assert overview["Inrikes inflyttning"][1] == pytest.approx(given.movers_in.sum())
    assert "Utländska medborgare." in results.texts("Om körningen")
