"""The tidy tables, as DataFrames, CSV and Parquet."""

import csv

import numpy as np
import pandas as pd
import pytest

import scbproj
from scbproj.document.tidy import long_table
from scbproj.formats.tidy_files import write_csv, write_parquet
from scbproj.model.axes import FOREIGN, MEN, WOMEN
from tests.cases import flat
from tests.formats.workbooks import saved


@pytest.fixture(scope="module")
def projection():
    assumptions = flat(
        origins=2,
        start={(FOREIGN, MEN, 79): 1000, (FOREIGN, WOMEN, 29): 100},
        fertility={30: 0.5},
        death_risk={80: 0.1, 90: 1},
        emigration_risk={80: 0.2},
        immigrants={(FOREIGN, WOMEN, 7): 3},
        boys_share=0.52,
    )
    return scbproj.project(assumptions)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("deaths", [(2025, 80, "men", "foreign", 100)]),
        ("emigration", [(2025, 80, "men", "foreign", 200)]),
        ("immigration", [(2025, 7, "women", "foreign", 3)]),
        ("births", [(2025, 30, "men", "foreign", 26), (2025, 30, "women", "foreign", 24)]),
        (
            "population",
            [
                (2024, 29, "women", "foreign", 100),
                (2024, 79, "men", "foreign", 1000),
                (2025, 0, "men", "native", 26),
                (2025, 0, "women", "native", 24),
                (2025, 7, "women", "foreign", 3),
                (2025, 30, "women", "foreign", 100),
                (2025, 80, "men", "foreign", 700),
            ],
        ),
    ],
)
def test_data_frames(projection, name, rows):
    frame = getattr(projection, name)
    assert list(frame) == ["year", "age", "sex", "origin", "value"]
    assert list(frame[frame.value > 0].round(9).itertuples(index=False, name=None)) == rows


def test_overview_and_life_expectancy(projection):
    assert projection.overview.set_index("year").loc[2025].to_dict() == pytest.approx(
        {"population": 853, "births": 50, "deaths": 100, "immigration": 3, "emigration": 200}
        | {"net_migration": -197, "change": -247}
    )
    at_birth = projection.life_expectancy.query("age == 0")
    assert at_birth.value.tolist() == pytest.approx([80 + 0.9 * 10] * 4)


def test_changing_a_frame_changes_nothing_else(projection):
    frame = projection.deaths
    frame.loc[:, "value"] = 0.0
    assert projection.deaths.value.sum() == pytest.approx(100)


def test_the_files_equal_the_frames(cli, tmp_path):
    path = saved(tmp_path / "in.xlsx")
    assert cli("run", path, "--csv", "csv", "--parquet", "parquet").code == 0
    projection = scbproj.project(scbproj.read(path))
    assert {file.stem for file in (tmp_path / "csv").iterdir()} == set(projection.names)
    for name in projection.names:
        frame = projection.table(name)
        text = pd.read_csv(f"csv/{name}.csv")
        pd.testing.assert_frame_equal(text, frame, rtol=1e-13)
        pd.testing.assert_frame_equal(pd.read_parquet(f"parquet/{name}.parquet"), frame)


def test_text_in_a_csv_is_never_a_formula(tmp_path):
    labels = ["=1+1", " +A1", "-x", "@y", 'Väsby; "norr", syd', "0114"]
    table = long_table(np.array([-1.5, 0, np.nan, 1e-20, 2, 3]), region=labels)
    write_csv(tmp_path / "t.csv", table)
    with (tmp_path / "t.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    assert [row[0] for row in rows] == ["'=1+1", "' +A1", "'-x", "'@y", *labels[4:]]
    assert [row[1] for row in rows] == ["-1.5", "0.0", "", "1e-20", "2.0", "3.0"]
    write_parquet(tmp_path / "t.parquet", table)
    assert pd.read_parquet(tmp_path / "t.parquet").region.tolist() == labels
