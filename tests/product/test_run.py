"""`scbproj run`: where the results go, and what is refused."""

import os
import subprocess
import sys

import pandas as pd
import pytest

from tests.formats.workbooks import DEATHS, saved


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_an_old_round_is_never_lost(cli, tmp_path):
    before = saved(tmp_path / "år 1.xlsx").read_bytes()
    assert cli("run", "år 1.xlsx").out.endswith("Skrev år 1-resultat.xlsx\n")
    first = (tmp_path / "år 1-resultat.xlsx").read_bytes()
    assert cli("år 1.xlsx").code == 0
    assert cli("run", "år 1.xlsx", "-o", "år 1-resultat.xlsx").code == 1
    assert cli("run", "år 1.xlsx", "-o", "år 1.xlsx", "--force").code == 1

    assert names(tmp_path) == ["år 1-resultat-2.xlsx", "år 1-resultat.xlsx", "år 1.xlsx"]
    assert (tmp_path / "år 1-resultat.xlsx").read_bytes() == first
    assert (tmp_path / "år 1.xlsx").read_bytes() == before


def test_the_overview_is_printed_and_the_last_year_can_be_moved(cli, tmp_path):
    call = cli("run", saved(tmp_path / "in.xlsx"), "--last-year", 2026, "--lang", "en")
    rows = [line.split() for line in call.out.splitlines()[1:-1]]
    start = sum(11 * (5_000 + 10 * age + sex) for age in range(61) for sex in (0, 1))
    assert rows[0] == ["2024", f"{start:,}"]
    assert [row[0] for row in rows] == ["2024", "2025", "2026"]
    assert "2028" in cli("run", "in.xlsx", "--last-year", 2028).err


def test_a_bad_file_stops_no_other(cli, tmp_path):
    call = cli(
        saved(tmp_path / "a.xlsx", (DEATHS, "B5", 2)), "gone.xlsx", saved(tmp_path / "b.xlsx")
    )
    assert call.code == 1
    assert "a.xlsx har 1 fel" in call.err
    assert "gone.xlsx" in call.err
    assert names(tmp_path) == ["a.xlsx", "b-resultat.xlsx", "b.xlsx"]


def test_tables_are_written_with_the_workbook_or_not_at_all(cli, tmp_path):
    saved(tmp_path / "in.xlsx")
    (tmp_path / "t").mkdir()
    (tmp_path / "t/deaths.csv").write_text("old")
    assert cli("run", "in.xlsx", "--csv", "t").code == 1
    assert (names(tmp_path), names(tmp_path / "t")) == (["in.xlsx", "t"], ["deaths.csv"])

    assert cli("run", "in.xlsx", "--csv", "t", "--parquet", "t", "--force").code == 0
    deaths = pd.read_csv(tmp_path / "t/deaths.csv")
    pd.testing.assert_frame_equal(deaths, pd.read_parquet("t/deaths.parquet"), check_dtype=False)
    one = deaths.query("year == 2025 and age == 9 and sex == 'men' and origin == 'native'")
    assert one.value.item() == pytest.approx(50_800 * 0.001)


def test_a_reader_that_has_left_gets_no_traceback(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    call = [sys.executable, "-m", "scbproj", saved(tmp_path / "in.xlsx")]
    done = subprocess.run(call, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert names(tmp_path) == ["in-resultat.xlsx", "in.xlsx"]


@pytest.mark.parametrize(
    "call",
    [
        "",
        "runn a.xlsx",
        "run",
        "run a.xlsx b.xlsx -o c.xlsx",
        "run a.xlsx -o c.csv",
        "run a.xlsx --seed 1",
        "run a.xlsx --simulations 0",
        "run a.xlsx --last-year soon",
        "run a.xlsx --lang de",
        "template a.xlsx --first-year 2030 --last-year 2020",
        "template a.xlsx --open-age 59",
    ],
)
def test_a_wrong_call_exits_with_2(cli, tmp_path, call):
    assert (cli(*call.split()).code, names(tmp_path)) == (2, [])
