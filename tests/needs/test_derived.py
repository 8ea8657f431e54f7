from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.features.needs.needs_rows import Derivations, Line
from scbproj.features.needs.samples import samples
from scbproj.features.regions.region_data import Regions
from scbproj.problems import InputError, Place
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import flat, having, random_assumptions


def derive(assumptions, **sheets):
    numbered = {
        name: tuple(replace(line, place=Place(name, f"A{row}")) for row, line in enumerate(lines))
        for name, lines in sheets.items()
    }
    return compute(having(assumptions, Derivations(**numbered))).needs


def split(assumptions, seed=0):
    shares = np.random.default_rng(seed).dirichlet([20] * 3, assumptions.start.shape)
    start = np.moveaxis(shares, -1, 0) * assumptions.start
    return having(assumptions, Regions(codes=("0114", "0115", "0117"), start=start))


def test_rates_are_interpolated_and_priced():
    # 100 men and 100 women aged 30, who only grow older.
    rates = [
        Line("Work", 0.5, (20, 64), "men", year=2025, unit_cost=10),
        Line("work ", 0.9, (20, 64), "men", year=2029, unit_cost=30),
        Line("Work", 0.8, (20, 31), "women", unit_cost=1),
        Line("Work", 9.0, (20, 64), used=False),
        Line("Old", 1.0, (33, None)),
    ]
    measures = derive(flat(years=6, start={30: 100}), rates=rates).measures
    assert measures.names == ("Work", "Old")
    assert measures.numbers[:, 0, 0] == pytest.approx([130, 130, 60, 70, 80, 90, 90])
    assert measures.numbers[:, 0, 1] == pytest.approx([0, 0, 0, 200, 200, 200, 200])
    assert measures.costs[:4, 0, 0] == pytest.approx([580, 580, 60 * 15, 70 * 20])
    assert np.isnan(measures.costs[:, 0, 1]).all()


def test_a_region_overrules_and_the_whole_is_then_the_sum():
    whole = flat(start={30: 100})
    regions = Regions(
        codes=("0114", "0115"), start=np.stack([whole.start * 0.25, whole.start * 0.75])
    )
    rates = [Line("Work", 1.0, region="114"), Line("Work", 0.5)]
    derived = derive(having(whole, regions), rates=rates)
    assert derived.measures.numbers[0, :, 0] == pytest.approx([125, 50, 75])
    assert derived.of_region(1).measures.numbers[0, :, 0] == pytest.approx([75])


def test_households_by_hand():
    # 1,000 persons, of whom 900 are private. They head 180 homes alone and 270 larger ones,
    # which must hold 720 persons: 90 of two and 180 of three.
    households = derive(
        flat(start={40: 500}),
        institutions=[Line("", 0.1)],
        headship=[Line("Alone", 0.2), Line("Family", 0.3)],
        sizes=[Line("Alone", 1, size=1), Line("Family", 0.5, size=2), Line("Family", 0.5, size=3)],
    ).households
    assert households.institutional[0, 0] == pytest.approx(100)
    assert households.by_size[0, 0] == pytest.approx(np.array([[180, 0, 0], [0, 90, 180]]))


def test_transitions_follow_the_cohort_one_step_a_year():
    education = derive(
        flat(years=3, start={23: 50}),
        education=[Line("High", 0, rank=3), Line("Low", 1, rank=1), Line("Middle", 0, rank=2)],
        transitions=[Line("Middle", 0.5, (24, 25)), Line("High", 0.1, (24, 26), trend=0.1)],
    ).education
    assert education.levels == ("Low", "Middle", "High")
    # 2026: 25 more reach the middle, and 50 × 0.1 × 1.1² leave it. 2027: 68.95 × 0.1 × 1.1³.
    expected = [[100, 0, 0], [50, 50, 0], [25, 68.95, 6.05], [25, 59.772755, 15.227245]]
    assert education.persons[:, 0].sum(axis=(-2, -1)) == pytest.approx(np.array(expected))


def test_static_shares_stay_with_the_age():
    education = derive(
        flat(start={24: 50}),
        education=[
            Line("Low", 1, (0, 24), rank=1),
            Line("Low", 0.4, (25, None), rank=1),
            Line("High", 0.6, (25, None), rank=2),
        ],
    ).education
    assert education.persons[:, 0].sum(axis=(-2, -1)).tolist() == [[100, 0], [40, 60]]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("transitions", [True, False])
def test_households_and_levels_hold_the_population(seed, transitions):
    sheets = samples(2024, "sv", used=True)
    sheets = sheets if transitions else replace(sheets, transitions=())
    results = compute(having(split(random_assumptions(seed), seed), sheets))
    derived, total = results.needs, results.outcome.population.sum(axis=(1, 2, 3))
    households = derived.households
    assert households.by_size.sum(axis=-2) @ households.sizes == pytest.approx(households.private)
    assert households.by_size.sum(axis=-1) == pytest.approx(households.by_type)
    assert (households.private + households.institutional)[:, 0] == pytest.approx(total)
    persons = derived.education.persons.sum(axis=(2, 3, 4))
    assert persons[:, 0] == pytest.approx(total)
    assert persons[:, 1:].sum(axis=1) == pytest.approx(total)
    assert (derived.education.persons >= 0).all()


ALONE, LOW = Line("Alone", 0.5), Line("Low", 1, rank=1)


@pytest.mark.parametrize(
    ("sheets", "code", "place"),
    [
        ({"rates": [Line("a", 1, (0, 9)), Line("a", 1, (9, 20), "men")]}, "overlap", "rates!A1"),
        ({"rates": [Line("a", 1), Line("a", 1, year=2030)]}, "overlap", "rates!A1"),
        ({"rates": [Line("a", 1, region="X")]}, "unknown_region", "rates!A0"),
        ({"rates": [Line("a", 1, origin="foreign")]}, "one_origin", "rates!A0"),
        ({"rates": [Line("a", 1, (90, 105))]}, "open_class", "rates!A0"),
        (
            {"rates": [Line("a", 1, (1, 1), unit_cost=2), Line("a", 1, (2, 2))]},
            "no_cost",
            "rates!A1",
        ),
        ({"headship": [ALONE, Line("Other", 0.6)]}, "headship", "headship"),
        ({"headship": [ALONE], "sizes": [Line("Alone", 0.9, size=2)]}, "size_sum", "sizes!A0"),
        ({"headship": [ALONE], "sizes": [Line("Alone", 1, size=1)]}, "no_fit", "sizes"),
        ({"sizes": [Line("Alone", 1, size=1)]}, "needs_headship", "sizes!A0"),
        ({"education": [Line("Low", 0.9, rank=1)]}, "level_sum", "education!A0"),
        ({"education": [Line("Low", 1, (16, None), rank=1)]}, "level_sum", "education"),
        ({"education": [LOW, Line("High", 0, rank=1)]}, "rank", "education!A1"),
        ({"education": [LOW], "transitions": [Line("Low", 1, (9, 9))]}, "level", "transitions!A0"),
    ],
)
def test_bad_rows_are_refused_with_their_place(sheets, code, place):
    with pytest.raises(InputError) as refused:
        derive(flat(start={40: 500}), **sheets)
    assert [(p.code, str(p.place)) for p in refused.value.problems] == [(f"derived.{code}", place)]
    assert all(p.message(language) for p in refused.value.problems for language in ("sv", "en"))


@pytest.mark.parametrize("language", ["sv", "en"])
def test_the_sheets_read_back(tmp_path, language):
    sheets = samples(2024, language, used=language == "sv")
    assumptions = having(flat(start=10, death_risk=0.1), sheets)
    write_pages(tmp_path / "a.xlsx", assumption_sheets(assumptions, language), language)
    read = read_assumptions(tmp_path / "a.xlsx").needs
    for (_, written), (_, lines) in zip(sheets.sheets(), read.sheets(), strict=True):
        assert [replace(line, place=Place()) for line in lines] == list(written)
