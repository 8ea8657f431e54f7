import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet
from scbproj.model.budget import whole_persons
from scbproj.report import budget_tables
from tests.cases import flat, having, random_assumptions
from tests.municipal.making import rows_of


def tables(assumptions, *sets):
    own = AgeGroups(tuple(GroupSet(name, groups) for name, *groups in sets)) if sets else None
    [page] = budget_tables.pages(compute(having(assumptions, own)), "en")
    return [rows_of(table) for table in page.tables]


@pytest.mark.parametrize("seed", range(5))
def test_every_span_of_ages_is_less_than_one_person_off(seed):
    exact = np.random.default_rng(seed).gamma(0.5, 3, 60)
    whole = whole_persons(exact)
    assert whole.min() >= 0
    assert whole.sum() == round(exact.sum())
    spans = [slice(first, stop) for stop in range(61) for first in range(stop)]
    assert max(abs(whole[span].sum() - exact[span].sum()) for span in spans) < 1


def test_the_three_dates_by_hand():
    assumptions = flat(start={5: 600}, death_risk={6: 0.1}, immigrants={0: 60})
    groups = ("Some", AgeGroup(0, 0), AgeGroup(5, 5), AgeGroup(6, 6))
    december, november, mean = tables(assumptions, groups)
    assert december["Whole population"] == [1200, 1200]
    assert [december[f"Age {age}"][1] for age in (0, 5, 6)] == [120, 0, 1080]
    assert [november[f"Age {age}"][1] for age in (0, 5, 6)] == [100, 0, 1100]
    assert [mean[f"Age {age}"][1] for age in (0, 5, 6)] == [60, 600, 540]
    assert np.isnan(november["Whole population"][0])


def test_overlapping_sets_agree_to_the_person():
    assumptions = random_assumptions(3, cohort=40)
    halves = ("Halves", AgeGroup(0, 15), AgeGroup(16))
    school = ("School", AgeGroup(0, 5), AgeGroup(6, 15), AgeGroup(6, 9), AgeGroup(10, 15))
    for table in tables(assumptions, halves, school):
        rows = {label: np.array(values[1:]) for label, values in table.items()}
        assert all((values % 1 == 0).all() for values in rows.values())
        assert (rows["Age 0–15"] + rows["Age 16+"] == rows["Whole population"]).all()
        assert (rows["Halves, all ages"] == rows["Whole population"]).all()
        assert (rows["Age 6–9"] + rows["Age 10–15"] == rows["Age 6–15"]).all()
        assert (rows["Age 0–5"] + rows["Age 6–15"] == rows["Age 0–15"]).all()
        assert (rows["School, ages 0–15 (each person counted once)"] == rows["Age 0–15"]).all()


def test_a_group_that_splits_the_open_class_is_empty_and_so_is_its_sum():
    december, *_ = tables(flat(open_age=90, start=1), ("Old", AgeGroup(80, 89), AgeGroup(90, 94)))
    first_year = [values[0] for values in december.values()]
    assert first_year == pytest.approx([182, np.nan, 20, np.nan], nan_ok=True)
