"""The regional sheets, as an analyst types them, and what a run makes of them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from scbproj.document.page import Column, Page, Table
from scbproj.examples import five_regions as example
from scbproj.features.compute import compute
from scbproj.features.regions.estimating import move_data, move_sheets
from scbproj.features.regions.estimating.regional_history import prepared
from scbproj.features.regions.region_data import Regions, Target
from scbproj.features.regions.report import regional_detail
from scbproj.features.regions.report import regional_report as tables
from scbproj.problems import InputError
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import flat, having, random_assumptions, read_history
from tests.regions.making import by_region, random_regions, save_assumptions, save_history

START = [("Region", "Number"), ("0764", 30), ("0765", 60), ("0766", 32)]
WHOLE = flat(open_age=60, start=1)


def typed(path, whole=None, **sheets):
    """Sheets by their keys, as a header and rows. A header stands on row 3."""
    pages = [
        Page(
            key,
            "",
            [],
            [Table([Column(top, rest, "general") for top, *rest in zip(*rows, strict=True)])],
        )
        for key, rows in sheets.items()
    ]
    write_pages(path, [*(assumption_sheets(whole, "en") if whole else []), *pages], "en")
    return path


@pytest.mark.parametrize(("moves", "language"), [("pool", "sv"), ("destinations", "en")])
def test_regions_are_read_back_as_they_were_written(tmp_path, moves, language):
    whole = random_assumptions(1, years=2, open_age=70)
    extras = {
        "names": {"0001": "=Ett"},
        "groups": {"Norr": ("0001", "0003"), "Alla": ("0001", "0002", "0003")},
        "targets": (Target("0002", 2026, None, 5.0),),
        "own": {"death_risk": by_region(np.nan, 0.1, np.nan)},
        "consistent": False,
    }
    regions = random_regions(whole, 1, count=3, moves=moves, differing=True, **extras)
    save_assumptions(tmp_path / "in.xlsx", having(whole, regions), language)
    back = read_assumptions(tmp_path / "in.xlsx")
    for name in ("codes", "names", "groups", "targets", "consistent"):
        assert getattr(back.regions, name) == getattr(regions, name)
    ours, theirs = (compute(a).regional for a in (back, having(whole, regions)))
    np.testing.assert_allclose(ours.outcome.population, theirs.outcome.population, rtol=1e-10)


def test_a_code_is_one_region_with_or_without_its_zero_and_rows_may_stand_in_any_order(tmp_path):
    start = [("Number", "Region"), (32, "0766"), (30, 764), (60, "0765")]
    levels = [("Region", "Mortality"), ("0764", 2), (766, 3)]
    path = typed(tmp_path / "in.xlsx", WHOLE, regional_start=start, regional_levels=levels)
    regions = read_assumptions(path).regions
    assert regions.codes == ("0764", "0765", "0766")
    assert regions.start.ravel().tolist() == [30, 60, 32]
    assert regions.levels["death_risk"].values.ravel().tolist() == [2, 1, 3]


MOVES = ("Region", "Risk of moving", "Share of the pool")
RISKS = [("Risk of moving",), (0.1,)]


@pytest.mark.parametrize(
    ("sheets", "line"),
    [
        (
            {"regional_levels": [("Region", "Fertility"), ("0764", 1), ("0999", 1)]},
            "Regional levels!A5  The region “0999” is unknown",
        ),
        (
            {"regions": [("Region",), ("0764",), ("0765",), ("0766",), (764,)]},
            "Regions!A7  The region “764” also stands on row 4",
        ),
        (
            {"regional_start": [*START, ("0765", 1)]},
            "Regional start population!B7  The row covers some of the same region, years and "
            "persons as row 5",
        ),
        (
            {"regional_moves": [MOVES, ("0764", 0.1, 0.5), ("0765", 0.1, 0.3), ("0766", 0.1, 0.1)]},
            "Regional moves!C4  The regions' shares sum to 0.9, not 1",
        ),
        (
            {
                "regional_moves": RISKS,
                "destinations": [
                    ("From", "To", "Share"),
                    *((764, 765, 1), (765, 764, 0.7), (765, 766, 0.7), (766, 764, 1)),
                ],
            },
            "Destinations!C5  The shares from 0765 sum to 1.4, not 1",
        ),
        ({"regional_moves": RISKS}, "Regional moves!A4  Nothing says where those who move"),
        (
            {"regional_targets": [("Region", "Year", "At least", "At most"), (764, 2025, 9, 8)]},
            "Regional targets!A4:D4  The target has no valid range",
        ),
    ],
)
def test_a_fault_is_told_with_its_sheet_and_row(cli, tmp_path, sheets, line):
    typed(tmp_path / "in.xlsx", WHOLE, **({"regional_start": START} | sheets))
    call = cli("run", "in.xlsx")
    assert call.code == 1
    assert "has 1 " in call.err
    assert line in call.err
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


def by_hand():
    """A tenth of A's 100 and B's 300 move to each other; 40 immigrants follow the population."""
    whole = flat(open_age=60, start={(0, 0, 30): 400}, immigrants={(0, 0, 31): 40})
    regions = Regions(
        codes=("01", "02"),
        names={"01": "A", "02": "B"},
        groups={"Both": ("01", "02")},
        start=np.array([whole.start / 4, whole.start * 3 / 4]),
        internal_risk=by_region(0.1, 0.1),
        targets=(Target("01", 2025, 100, 120), Target("02", 2025, 320), Target("02", 2090, 1)),
    )
    return having(whole, regions)


def rows_of(page):
    return list(zip(*(column.values for column in page.tables[0].columns), strict=True))


def test_the_overview_and_the_targets_by_hand():
    pages = {page.sheet: page for page in tables.pages(compute(by_hand()), "en")}
    overview = {label: figures[:7] for label, *figures in rows_of(pages["regions_overview"])}
    assert overview == {
        "01 A": pytest.approx([100, 130, 30, 0.3, 0, 20, 10]),
        "02 B": pytest.approx([300, 310, 10, 1 / 30, 0, -20, 30]),
        "Both": pytest.approx([400, 440, 40, 0.1, 0, 0, 40]),
        "All regions": pytest.approx([400, 440, 40, 0.1, 0, 0, 40]),
    }
    verdicts = [row[-2:] for row in rows_of(pages["regions_targets"])]
    assert verdicts == [("Above", 10), ("Below", -10), ("Outside the projected years", None)]


def test_what_is_summarised_is_said_and_the_files_keep_every_cell(cli, monkeypatch):
    monkeypatch.setattr(regional_detail, "MOST_DETAILED_ROWS", 100)
    save_assumptions("in.xlsx", by_hand())
    assert cli("run", "in.xlsx", "-o", "out.xlsx", "--csv", "csv", "--parquet", "csv").code == 0
    with pd.ExcelFile("out.xlsx") as book:
        assert "Population by region" not in book.sheet_names
        assert "488 rows. Here it is summed" in " ".join(
            pd.read_excel(book, "Overview of regions").iloc[:3, 0]
        )
    for name, wanted in {
        "moves_in": [30, 10],
        "moves_out": [10, 30],
        "population": [230, 610],
    }.items():
        table = pd.read_csv(f"csv/{name}.csv", dtype={"region": str})
        assert list(table) == ["region", "year", "age", "sex", "origin", "value"]
        assert len(table) == 2 * 2 * 61 * table.year.nunique()
        sums = table.groupby("region").value.sum()
        assert sums.to_dict() == pytest.approx(dict(zip(("01", "02"), wanted, strict=True)))
        np.testing.assert_allclose(pd.read_parquet(f"csv/{name}.parquet").value, table.value)

    assert cli("run", "out.xlsx", "--region", "b", "-o", "b.xlsx", "--csv", "b").code == 0
    assert pd.read_csv("b/overview.csv").population.tolist() == pytest.approx([300, 310])


def test_the_example_runs_without_warnings_and_a_region_keeps_what_follows_from_it():
    results = compute(replace(example.assumptions("en"), last_year=2020))
    assert not [problem for problem in results.problems if problem.severity != "note"]
    for name in ("The north", "Urban regions"):
        part = compute(results.given, region=name)
        persons = part.needs.education.persons
        assert persons.sum() == pytest.approx(part.outcome.population.sum())


def test_stable_growth_is_not_shown_for_a_part_of_a_country():
    country = by_hand()
    part = replace(country, move_out_risk=country.death_risk, movers_in=country.immigrants)
    shown = [[page.sheet for page in tables.pages(compute(a), "en")] for a in (country, part)]
    assert ["regions_stable" in sheets for sheets in shown] == [True, False]


PEOPLE = [
    ("Year", "Region", "Age", "Sex", "Number"),
    *((2021, code, "0+", sex, 100) for code in ("01", "02", "03") for sex in ("Men", "Women")),
]
RECORD = ("Person", "Year", "From", "To", "Year of birth")
ROUTE = ("Year", "From", "To", "Age", "Number")


def test_move_records_become_counts_and_no_person_is_written_again(tmp_path):
    records = [RECORD, ("p-71", 2021, 2, "03", 1990), ("p-71", 2021, "01", "02", 1990)]
    records += [("p-72", 2021, "01", 3, 1990), ("p-73", 2021, 3, None, 1950)]
    records += [("p-74", 2021, 1, 2, 2021), ("p-75", 2021, 2, 3, 1900)]
    mergers = [("Old region", "Now part of"), (3, 2)]
    sheets = {"history_move_records": records, "history_mergers": mergers}
    first = read_history(typed(tmp_path / "h.xlsx", history_population=PEOPLE, **sheets))
    save_history(tmp_path / "again.xlsx", first, "sv")
    again = read_history(tmp_path / "again.xlsx")
    assert again.mergers.rows[0][:2] == ("3", "2")
    assert (
        pd.read_excel(tmp_path / "again.xlsx", "Flyttposter").map(str).sum().sum().count("p-7") == 0
    )
    for history in (first, again):
        assert history.moves.counts.values.sum() == 4
        left = prepared(history).inside.measures["moves_out"]
        assert left.regions == ("01", "02")
        assert left.values[0, :, 0, 0].sum(axis=1).tolist() == [3, 0]
        assert left.values[0, 0, 0, 0, [0, 31]].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("key", "rows", "line"),
    [
        (
            "routes",
            [ROUTE, (2021, 1, 2, "0+", 5), (2021, 1, 9, "0+", 5)],
            "regions!C5  The region “9”",
        ),
        (
            "routes",
            [ROUTE, (2021, 1, 2, "0+", 5), (2021, 1, None, "0+", 5)],
            "regions!A5:E5  Give both",
        ),
        (
            "routes",
            [ROUTE, (2021, 1, 2, "0+", 5), (2021, "01", 2, "0+", 5)],
            "regions!A5:E5 .* row 4",
        ),
        ("routes", [ROUTE, (2021, 1, None, "0+", 5)], "in one direction only"),
        ("move_records", [RECORD, *[(1, 2021, 1, 2, 1990)] * 2], "records!A5:E5 .* do not join up"),
        ("move_records", [RECORD, (1, 2021, 1, 2, 1990), (1, 2021, 2, 3, 1991)], "A5:E5 .* differ"),
        ("move_records", [RECORD, (1, 2021, 1, 2, 2022)], "records!A4:E4 .* after the year"),
        ("mergers", [("Old region", "Now part of"), (7, 1)], "Mergers!A4:B4  The region “7”"),
    ],
)
def test_a_fault_in_a_regional_history_is_told_with_its_row(tmp_path, key, rows, line):
    path = typed(tmp_path / "h.xlsx", history_population=PEOPLE, **{f"history_{key}": rows})
    with pytest.raises(InputError, match=line):
        prepared(read_history(path))


def test_the_records_of_many_regions_are_kept_as_totals(tmp_path, monkeypatch):
    monkeypatch.setattr(move_sheets, "MOST_DESTINATIONS", 2)
    records = [RECORD, (1, 2021, 1, 2, 1990), (2, 2021, 1, 3, 1990), (3, 2021, 2, 3, 1990)]
    path = typed(tmp_path / "h.xlsx", history_population=PEOPLE, history_move_records=records)
    inside = prepared(read_history(path)).inside
    totals = {name: one.values[0, :, 0, 0, 31].tolist() for name, one in inside.measures.items()}
    assert (inside.routes, totals) == (None, {"moves_out": [2, 1, 0], "moves_in": [0, 1, 2]})
    monkeypatch.setattr(move_data, "MOST_VALUES", 100)
    with pytest.raises(InputError, match="Move records  The records give 4 pairs"):
        read_history(path)


def test_a_sheet_may_hold_closed_spans_of_ages_only(tmp_path):
    levels = [("Region", "Age", "Mortality"), ("0764", "20-34", 2)]
    path = typed(tmp_path / "in.xlsx", WHOLE, regional_start=START, regional_levels=levels)
    level = read_assumptions(path).regions.levels["death_risk"].at(2025, 60)
    assert level[0, 0, 0, [19, 20, 34, 35]].tolist() == [1, 2, 2, 1]


def test_a_group_is_one_however_it_is_spelled(tmp_path):
    listed = [("Region", "Group"), ("0764", "Åby"), ("0765", "a\u030aby "), ("0766", "Ö")]
    path = typed(tmp_path / "in.xlsx", WHOLE, regional_start=START, regions=listed)
    assert read_assumptions(path).regions.groups == {
        "Åby": ("0764", "0765"),
        "Ö": ("0766",),
    }


def test_a_row_of_totals_is_no_region(tmp_path):
    with pytest.raises(InputError, match=r"B7.*Totalt"):
        read_assumptions(
            typed(tmp_path / "in.xlsx", WHOLE, regional_start=[*START, ("Totalt", 122)])
        )
