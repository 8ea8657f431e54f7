"""`read`, `project` and `write`."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import scbproj
from tests.cases import flat, random_assumptions
from tests.formats.workbooks import DEATHS, saved

SHAPES = [
    {},
    {"origins": 1, "open_age": 60, "open_row": False},
    {"open_age": 125, "earlier_years": 3, "emigration_factor": True},
    {"open_age": 100, "citizenship": True, "fertile_ages": range(10, 60)},
    {"origins": 1, "open_age": 90, "net_migration": True, "domestic": True},
]
SETTINGS = ("years", "schedule_years", "fertile_ages", "boys_share", "foreign_child_share", "title")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("projected", [False, True], ids=["assumptions", "results"])
@pytest.mark.parametrize(("seed", "shape"), list(enumerate(SHAPES)))
def test_write_then_read_loses_nothing(tmp_path, seed, shape, projected):
    """A cell holds 16 digits, one more than Excel shows."""
    given = random_assumptions(seed, years=3, title="=Å & <ö>", **shape)
    content = scbproj.project(given) if projected else given
    scbproj.write(content, tmp_path / "a.xlsx", language=("sv", "en")[seed % 2])
    back = scbproj.read(tmp_path / "a.xlsx")

    assert back.arrays().keys() == given.arrays().keys()
    for name, values in given.arrays().items():
        np.testing.assert_allclose(back.arrays()[name], values, rtol=1e-15, err_msg=name)
    for name in SETTINGS:
        assert getattr(back, name) == getattr(given, name), name


def test_a_projection_gives_tidy_tables():
    projection = scbproj.project(flat(start={80: 1000}, death_risk=0.1, emigration_risk=0.2))
    assert isinstance(projection, scbproj.Projection)
    for table, count in (("population", 700), ("deaths", 100), ("emigration", 200)):
        rows = getattr(projection, table).query("year == 2025 and value > 0")
        assert list(rows.columns) == ["year", "age", "sex", "origin", "value"]
        assert rows.to_numpy().tolist() == [
            [2025, 81, sex, "all", pytest.approx(count)] for sex in ("men", "women")
        ]


def test_an_error_lists_its_problems_and_a_warning_is_not_silent(tmp_path):
    with pytest.raises(scbproj.InputError, match="B5") as caught:
        scbproj.read(saved(tmp_path / "bad.xlsx", (DEATHS, "B5", 2), (DEATHS, "C9", None)))
    assert {problem.place.cells for problem in caught.value.problems} == {"B5", "C9"}
    with pytest.warns(UserWarning, match="Life expectancy"):
        scbproj.read(saved(tmp_path / "odd.xlsx", (DEATHS, "G2", 19)))


def test_write_replaces_only_by_force_and_never_the_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = saved(tmp_path / "in.xlsx").read_bytes()
    assumptions = replace(scbproj.read("in.xlsx"), title="Changed")
    (tmp_path / "old.xlsx").write_bytes(b"old")
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    for name, force in (("old.xlsx", False), ("in.xlsx", True)):
        with pytest.raises(scbproj.InputError):
            scbproj.write(assumptions, tmp_path / name, force=force)
    assert (tmp_path / "old.xlsx").read_bytes() == b"old"
    assert (tmp_path / "in.xlsx").read_bytes() == before

    scbproj.write(assumptions, tmp_path / "old.xlsx", force=True)
    assert scbproj.read(tmp_path / "old.xlsx").title == "Changed"


@pytest.mark.parametrize(
    ("words", "unused"),
    [(["--help"], {"numpy"}), (["run", "in.xlsx"], {"pandas", "scipy", "openpyxl"})],
)
def test_heavy_libraries_are_imported_only_where_needed(tmp_path, words, unused):
    saved(tmp_path / "in.xlsx")
    words = [str(tmp_path / word) if word.endswith(".xlsx") else word for word in words]
    code = f"import sys, scbproj.cli.main as m; assert not m.main({words}); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not unused & set(done.stdout.split())
