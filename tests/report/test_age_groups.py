"""The analyst's own groups, and the observed years that stand before the projected ones."""

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet
from scbproj.model.past import Past
from scbproj.problems import InputError
from scbproj.report.age_group_tables import age_group_page
from scbproj.report.timeline import Timeline
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import flat, having
from tests.formats.workbooks import saved
from tests.report.making import written

SHEET = "Folkmängd per åldersgrupp"


def columns_of(assumptions, language="sv"):
    return age_group_page(Timeline.of(compute(assumptions)), language).tables[0].columns


def with_groups(tmp_path, *rows):
    def add(book):
        sheet = book.create_sheet("Åldersgrupper")
        for row in (("Indelning", "Ålder", "Namn"), *rows):
            sheet.append(row)

    return saved(tmp_path / "in.xlsx", add)


def base_year(assumptions, language="sv"):
    sets = {}
    for column in columns_of(assumptions, language)[2:]:
        sets.setdefault(column.above, {})[column.header] = column.values[0]
    return sets


def test_default_groups():
    assert base_year(flat(start=0.5)) == {
        "Breda grupper": {"0–19 år": 20, "20–64 år": 45, "65–79 år": 15, "80+ år": 26},
        "Förskola och skola": {
            "1–5 år": 5,
            "6–9 år": 4,
            "10–12 år": 3,
            "13–15 år": 3,
            "16–18 år": 3,
        },
        "Äldreomsorg": {"65–79 år": 15, "80–84 år": 5, "85–89 år": 5, "90+ år": 16},
    }


def test_default_groups_are_joined_under_a_low_open_age():
    assert base_year(flat(start=0.5, open_age=85))["Äldreomsorg"] == {
        "65–79 år": 15,
        "80–84 år": 5,
        "85+ år": 1,
    }


def test_own_groups_may_overlap_and_stand_in_any_order(tmp_path):
    rows = [("Skola", "6-7", "Yngre"), (None, "59+"), ("skola", 7), ("Breda grupper", "0–1 år")]
    assumptions = read_assumptions(with_groups(tmp_path, *rows))

    def persons(*ages):
        return sum(11 * (10_001 + 20 * age) for age in ages)

    assert base_year(assumptions, "en") == {
        "Skola": {"Yngre (age 6–7)": persons(6, 7), "Age 7": persons(7)},
        "Own groups": {"Age 59+": persons(59, 60)},
        "Broad groups": {"Age 0–1": persons(0, 1)},
    }
    again = read_assumptions(written(assumptions, tmp_path / "out.xlsx").path)
    assert base_year(again) == base_year(assumptions)


def test_a_sheet_without_rows_gives_the_defaults(tmp_path):
    assert "Förskola och skola" in base_year(read_assumptions(with_groups(tmp_path)))


def test_bad_groups_are_refused_with_their_cells(tmp_path):
    rows = [("A", "55-60"), ("A", "61+"), ("A", "1-5"), ("A", "1-5"), ("A", "9-6"), ("A", None)]
    with pytest.raises(InputError) as refused:
        read_assumptions(with_groups(tmp_path, *rows))
    found = {p.place.cells: p for p in refused.value.problems if p.place.sheet == "Åldersgrupper"}
    assert sorted(found) == ["A7", "B2", "B3", "B5", "B6"]
    assert "everyone from age 60 is one class" in found["B2"].message()
    assert "already in B4" in found["B5"].message()


def test_a_large_set_is_drawn_in_several_charts(tmp_path):
    single = AgeGroups((GroupSet("Ettårsklasser", tuple(AgeGroup(age, age) for age in range(16))),))
    results = written(having(flat(start=1, open_age=60), single), tmp_path / "out.xlsx")
    charts = results.book["Diagram"]._charts
    drawn = [len(c.series) for c in charts if c.title.tx.rich.p[0].r[0].t == "Ettårsklasser"]
    assert drawn == [6, 6, 4]


def observed(years, open_age=105):
    """Year 2020 + n has n persons of each age."""
    each = (np.array(years) - 2020.0).clip(min=1) / 2
    return Past(years, each.reshape(-1, 1, 1, 1) * np.ones((1, 2, open_age + 1)))


def test_ten_observed_years_stand_first(tmp_path):
    assumptions = having(flat(start=2, years=2), observed(range(2000, 2025)))
    results = written(assumptions, tmp_path / "out.xlsx")
    columns = results.columns(SHEET, "År")
    assert columns["År"] == list(range(2015, 2027))
    assert columns["Uppgift"] == ["Utfall"] * 10 + ["Prognos"] * 2
    assert columns["6–9 år"] == [4] * 7 + [8, 12, 16, 16, 16]

    chart = results.book["Diagram"]._charts[0]
    drawn = [(s.spPr.ln.prstDash, len(s.val.numRef.numCache.pt)) for s in chart.series]
    assert drawn == [("dash", 12), ("solid", 10)]
    caption = chart.x_axis.title.tx.rich.p[0].r[0].t
    assert "Utfall till och med 2024" in caption
    assert "Prognos" in caption


@pytest.mark.parametrize(("stop", "gap"), [(2025, "Utfall"), (2023, None)])
def test_a_start_population_that_was_not_observed_is_not_called_so(stop, gap):
    assumptions = having(flat(start=7), observed(range(2021, stop)))
    _, status, total, *_ = columns_of(assumptions)
    assert status.values == ["Utfall", "Utfall", gap, "Startfolkmängd", "Prognos"]
    assert Timeline.of(compute(assumptions)).observed == status.values.count("Utfall")
    assert total.values[3] == 7 * 2 * 106


def test_a_group_inside_the_observed_open_class_is_left_empty():
    assumptions = having(flat(start=2), observed(range(2023, 2024), open_age=85))
    care = columns_of(assumptions)[-4:]
    np.testing.assert_array_equal([column.values[0] for column in care], [45, 15, np.nan, np.nan])
