"""A target on the grids of net migration, with and without plus-minus adjustment."""

from dataclasses import replace

import pytest

from scbproj.model.axes import MEN
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import flat
from tests.scenarios.making import refused, row, run, summary

GAIN = flat(start=1000, years=1, net_migrants={(0, MEN, 20): -20, (0, MEN, 30): 30})


@pytest.mark.parametrize(("plus_minus", "at_20", "at_30"), [(False, -40, 60), (True, -16, 36)])
def test_a_workbook_without_the_setting_keeps_its_one_multiplier(
    tmp_path, plus_minus, at_20, at_30
):
    path = tmp_path / "net.xlsx"
    write_pages(path, assumption_sheets(replace(GAIN, plus_minus=plus_minus), "sv"), "sv")
    results = run(read_assumptions(path), row("net_migration", target=20))
    assert results.outcome.net_migration[0, 0, MEN, [20, 30]] == pytest.approx([at_20, at_30])


def test_a_change_of_sign_asks_for_the_setting():
    problems = refused(GAIN, row("net_migration", target=-5))
    assert summary(problems) == [("needs_plus_minus", "1:target")]
