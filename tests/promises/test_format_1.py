"""Workbooks of format version 1 open, whole. They are modelled, and are never made anew.

`totals.csv` is our own output at the release: it shows that nothing has changed since, and not
that it was right.
"""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import scbproj

STORED = Path(__file__).with_name("format-1")
RUNNABLE = [
    "national",
    "municipality",
    "regions",
    "estimated",
    "results",
    "second-round",
    "third-round",
]


def rows(path, sheet):
    return list(openpyxl.load_workbook(path, read_only=True, data_only=True)[sheet].values)


@pytest.mark.parametrize("kind", RUNNABLE)
def test_assumptions_give_the_totals_that_they_gave_in_the_release(kind):
    assumptions = scbproj.read(STORED / f"{kind}.xlsx")
    provenance = assumptions.provenance
    assert provenance.unused_sheets == ()
    assert [str(p) for p in provenance.problems if p.severity == "warning"] == []

    projection = scbproj.project(assumptions)
    released = pd.read_csv(STORED / "totals.csv").query("workbook == @kind")
    assert len(released) >= 5
    totals = dict(zip(released.table, released.total, strict=True))
    now = {table: projection.table(table).value.sum() for table in totals}
    assert [len(projection.table(table)) for table in totals] == released.rows.tolist()
    if kind == "municipality":
        # Its sub-areas now follow their dwellings. That adds as many moves out of one sub-area as
        # into another, and leaves the municipality's own moves as they were.
        for sums in (totals, now):
            sums["net_moves"] = sums.pop("moves_in") - sums.pop("moves_out")
    assert now == pytest.approx(totals, rel=1e-9)


def test_results_run_again_to_the_table_that_they_hold(cli):
    assert cli("run", STORED / "results.xlsx", "-o", "again.xlsx").code == 0
    for sheet in ("Folkmängd", "Födda", "Avlidna", "Invandring", "Utvandring"):
        then, now = (rows(path, sheet) for path in (STORED / "results.xlsx", "again.xlsx"))
        assert then[0] == now[0]
        pd.testing.assert_frame_equal(pd.DataFrame(then[1:]), pd.DataFrame(now[1:]), rtol=1e-9)


@pytest.mark.parametrize("kind", ["history", "municipal-history"])
def test_a_history_is_estimated_from_its_last_population(cli, kind):
    call = cli("estimate", STORED / f"{kind}.xlsx", "-o", "new.xlsx", "--lang", "en")
    assert call.code == 0
    assert "not read" not in call.err
    counted = pd.DataFrame(rows(STORED / f"{kind}.xlsx", "Observerad folkmängd"))
    header = counted.index[counted.eq("Antal").any(axis=1)][0]
    counted = counted[header + 1 :].set_axis(counted.loc[header], axis=1).groupby("År").Antal.sum()
    new = scbproj.read("new.xlsx")
    assert (new.first_year - 1, new.start.sum()) == (counted.index[-1], counted.iloc[-1])


def test_last_years_round_rolls_over(cli):
    old, history = STORED / "estimated.xlsx", STORED / "municipal-history.xlsx"
    assert cli("rollover", old, history, "-o", "new.xlsx").code == 0
    assert scbproj.read("new.xlsx").first_year == scbproj.read(old).first_year + 1
    assert "Startfolkmängd" in str(rows("new.xlsx", "Från förra omgången"))  # its one edited cell


def test_a_template_lacks_only_its_figures():
    with pytest.raises(scbproj.InputError) as caught:
        scbproj.read(STORED / "template.xlsx")
    assert [problem.code for problem in caught.value.problems] == ["files.empty"] * 16


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_own_sheets_whose_names_we_have_since_taken_stay_the_analysts(tmp_path):
    book, own = (
        openpyxl.load_workbook(STORED / "national.xlsx"),
        ("Platser", "1 november", "Faktorer"),
    )
    for name in own:
        sheet = book.create_sheet(name)
        sheet.append(["Skola", 2025, 2026])
        sheet.append(["Centrum", 120, 130])
    book.save(tmp_path / "own.xlsx")
    provenance = scbproj.read(tmp_path / "own.xlsx").provenance
    assert provenance.unused_sheets == own
    warnings = [(p.code, p.place.sheet) for p in provenance.problems if p.severity == "warning"]
    assert warnings == [("reading.name_only", name) for name in own[:2]]
