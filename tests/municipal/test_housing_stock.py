"""Sub-areas that follow their dwellings."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.features.housing import housing_report
from scbproj.features.housing.dwelling_types import modelled_types
from scbproj.features.housing.existing_dwellings import dwellings_at_start, dwellings_of
from scbproj.features.housing.housing_plan import Existing
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.engine import project
from scbproj.model.indicators import total
from scbproj.problems import InputError
from tests.cases import flat, having, random_assumptions
from tests.municipal.making import codes, plan, rows_of
from tests.regions.making import assert_balances, assert_sums_to, by_region, random_regions

NONE_BEFORE = (2024, "", 0)


def town(*rows, existing=(), parts=(0.6, 0.4, 0.0), years=11, **fields):
    """About 24,000 persons in A and B, and nobody in New."""
    whole = random_assumptions(1, origins=1, domestic=True, years=years, cohort=150)
    start = whole.start * np.reshape(parts, (-1, 1, 1, 1))
    regions = Regions(codes=("A", "B", "New"), start=start, **fields)
    housing = replace(plan(*rows), existing=tuple(Existing(*row) for row in existing))
    return having(whole, regions, housing)


def by_area(assumptions, ages=slice(None)):
    results = compute(assumptions)
    assert_sums_to(results.regional.outcome, results.outcome)
    assert_balances(results.regional.outcome)
    return total(results.regional.outcome.population[..., ages])


@pytest.mark.parametrize(
    "moves",
    [
        {},
        {"mover_shares": by_region(0.5, 0.5, 0), "immigrant_shares": by_region(0.5, 0.5, 0)},
        {"internal_risk": by_region(0.05, 0.05, 0.1), "pool_shares": by_region(0.6, 0.4, 0)},
    ],
)
def test_a_finished_area_follows_its_dwellings(moves):
    """1,000 flats: 1.7 persons and 5% aged 6–15 when new, and 1.75 and 7% after ten years."""
    built = town(NONE_BEFORE, (2025, "Flerbostadshus", 1000, None, "New"), **moves)
    assert by_area(built)[[1, 6, 11], 2] == pytest.approx([1700, 1725, 1750], rel=0.005)
    assert by_area(built, slice(6, 16))[[1, 11], 2] == pytest.approx([85, 122.5], rel=0.02)


@pytest.mark.parametrize("kind", modelled_types("sv"), ids=lambda kind: kind.name)
def test_with_the_defaults_it_stays_within_a_tenth_for_ten_years(kind):
    persons = by_area(town(NONE_BEFORE, (2025, kind.name, 200, None, "New")))[1:, 2]
    assert persons == pytest.approx(200 * kind.persons, rel=0.1)


def test_the_children_of_new_houses_reach_school_age():
    """100 houses: 3.0 persons when new, 21% and 16% of them 0–5 and 6–15; then 3.2, 9% and 26%."""
    built = town(NONE_BEFORE, (2025, "Småhus", 100, None, "New"))
    assert by_area(built, slice(0, 6))[[1, 11], 2] == pytest.approx([63, 28.8], rel=0.02)
    assert by_area(built, slice(6, 16))[[1, 11], 2] == pytest.approx([48, 83.2], rel=0.02)


def test_the_municipality_is_as_without_sub_areas():
    built = town(NONE_BEFORE, (2025, "Småhus", 100, None, "New"), existing=[("A", 6000)])
    alone = replace(built, regions=None, housing=replace(built.housing, existing=()))
    np.testing.assert_array_equal(*(compute(one).outcome.population for one in (built, alone)))


def test_vacancies_that_are_filled_from_outside_cost_the_neighbours_nothing():
    built = town(NONE_BEFORE, (2025, "Flerbostadshus", 1000, None, "New"))
    types = tuple(replace(kind, replaced_from_outside=1.0) for kind in built.housing.types)
    lasting = replace(built, housing=replace(built.housing, types=types))
    gain = by_area(lasting)[11] - by_area(replace(built, housing=None))[11]
    assert gain == pytest.approx([0, 0, 1750], abs=20)


def test_an_area_keeps_its_residents_under_a_target_for_the_municipality():
    built = town(NONE_BEFORE, (2025, "Flerbostadshus", 300, None, "New"), years=2)
    fewer = having(built, Scenarios((Row(component="moves_in", factor=0.7),)))
    assert by_area(fewer)[1, 2] == pytest.approx(510, rel=0.005)


def test_an_area_that_was_finished_before_the_start_stays_occupied():
    """Its share of the movers is that of its first residents, who will not come again."""
    whole = random_assumptions(1, origins=1, domestic=True, years=8, cohort=1500)
    kind = modelled_types("sv")[1]
    first = 200 * kind.residents(whole.movers_in[:1], whole.start)[0]
    start = np.stack([whole.start - first[..., :-1], first[..., :-1]])
    share = (first / whole.movers_in[0])[None, None]
    shares = replace(
        by_region(1, 0), values=np.concatenate([1 - share, share], axis=1), ages=tuple(range(107))
    )
    regions = Regions(codes=("A", "New"), start=start, mover_shares=shares)
    housing = plan((2024, kind.name, 200, None, "New"), *((y, "", 0) for y in whole.years))
    assert by_area(having(whole, regions, housing))[8, 1] == pytest.approx(200 * 1.74, rel=0.05)


def test_older_areas_keep_their_adults_per_dwelling_alike():
    """B gets nine tenths of the movers, and would outgrow its dwellings."""
    fields = {"mover_shares": by_region(0.1, 0.9, 0)}
    trend = by_area(town(**fields), slice(19, None))
    held = by_area(town(existing=[("A", 6500), ("B", 4300)], **fields), slice(19, None))
    assert trend[11, 1] / trend[11].sum() > 0.5
    assert held[:, 1] / held.sum(axis=1) == pytest.approx(0.4, abs=1e-3)


def still(*rows, existing=()):
    """Two areas of 1,000 who are 30 years old. 100 of that age come each year, and stay."""
    whole = flat(years=2, start={30: 1000}, movers_in={31: 50}, move_out_risk=0)
    regions = Regions(codes=("A", "B"), start=np.stack([whole.start / 2] * 2))
    housing = replace(plan(*rows), existing=tuple(Existing(*row) for row in existing))
    return having(whole, regions, housing)


def test_demolition_takes_the_areas_own_persons_per_dwelling():
    built = town(NONE_BEFORE, (2025, "Radhus", -20, None, "B"), years=3)
    size = total(built.regions.start)
    built = replace(built, housing=replace(built.housing, existing=(Existing("B", size[1] / 2),)))
    lost = by_area(replace(built, housing=replace(built.housing, rows=()))) - by_area(built)
    assert lost[1].sum() == pytest.approx(50, rel=0.05)  # the municipality goes by the type
    assert lost[1:, 1] == pytest.approx(40 + 0.4 * (lost[1:].sum(axis=1) - 40), rel=0.06)


def test_a_factor_on_building_leaves_demolition_but_a_dropped_project_does_not():
    rows = NONE_BEFORE, (2025, "Radhus", 40, None, "B", "P"), (2025, "Radhus", -8, None, "B", "P")

    def dwellings(**fields):
        scenarios = Scenarios((Row(component="building", **fields),))
        return compute(having(town(*rows, years=1), scenarios)).effective.housing_effect.built.sum()

    assert (dwellings(factor=0.5), dwellings(factor=0.0, projects=("P",))) == (12, 0)


def test_demolishing_half_of_an_area_halves_what_its_dwellings_hold():
    built = still(NONE_BEFORE, (2025, "Småhus", -250, None, "A"), existing=[("A", 500)])
    assert dwellings_of(compute(built)).room[:2, 0] == pytest.approx([1000, 500])


def test_persons_per_dwelling_are_shown_by_year():
    results = compute(still(existing=[("A", 500), ("B", 400)]))
    [page] = housing_report.pages(results, "en")
    assert rows_of(page.tables[0])[2026] == pytest.approx([1100 / 500, 1100 / 400, 2200 / 900])
    assert codes(results.problems, "warning") == []


def test_dwellings_without_an_area_are_spread_and_an_older_count_is_brought_up_to_date():
    rows = (2023, "Radhus", 7, None, "A"), (2024, "Radhus", 10, None, "A"), (2025, "Radhus", 20)
    assumptions = still(*rows, (2026, "", 0), existing=[("A", 480, 2022), ("a", 490, 2023)])
    np.testing.assert_array_equal(dwellings_at_start(assumptions), [500, np.nan])
    assert dwellings_of(compute(assumptions)).number[:, 0] == pytest.approx([500, 510, 510])
    rolled = replace(assumptions.housing, existing=(Existing("A", 1),)).rolled(2025, 2026)
    assert rolled.existing == (Existing("A", 1, 2024),)


@pytest.mark.parametrize(
    ("assumptions", "said"),
    [
        (still(existing=[("A", 50)]), "A has 20.00 persons per dwelling in 2024"),
        (
            replace(still(existing=[("", 1000)]), movers_in=2 * still().movers_in),
            "The whole area has 2.40 persons per dwelling in 2026, 20% more",
        ),
        (
            still(NONE_BEFORE, (2026, "Radhus", -501, None, "A"), existing=[("A", 500)]),
            "A: by 2026, more dwellings are demolished",
        ),
    ],
)
def test_implausible_persons_per_dwelling_draw_a_warning(assumptions, said):
    assert said in " ".join(p.message() for p in compute(assumptions).problems)


@pytest.mark.parametrize(
    ("existing", "code"),
    [
        ([("C", 1)], "unknown_area"),
        ([("A", 1), ("", 2)], "existing_without_area"),
        ([("A", 1, 2025)], "counted_later"),
        ([("A", 1), ("a", 2, 2024)], "counted_twice"),
    ],
)
def test_a_bad_count_is_refused(existing, code):
    with pytest.raises(InputError) as refused:
        compute(still(existing=existing))
    assert codes(refused.value.problems) == [f"housing.{code}"]


@pytest.mark.parametrize("seed", range(6))
def test_whatever_is_built_or_demolished_the_areas_sum_and_run_again_alone(seed):
    random = np.random.default_rng(seed)
    whole = random_assumptions(
        seed, origins=1 + seed % 2, domestic=True, net_migration=seed > 3, years=4, cohort=30
    )
    regions = random_regions(whole, seed, moves=("pool", "destinations", None)[seed % 3])
    rows = [
        (year, kind, int(random.integers(-60, 100)), None, str(random.choice(["", *regions.codes])))
        for year in range(2022, 2028)
        for kind in ("Småhus", "Seniorbostad")
    ]
    existing = tuple(Existing(code, 600) for code in regions.codes[: seed % 5])
    assumptions = having(whole, regions, replace(plan(*rows), existing=existing))
    by_area(assumptions)
    one = compute(assumptions, region="0002")
    np.testing.assert_allclose(project(one.given).population, one.outcome.population, atol=1e-6)


@pytest.mark.parametrize(("area", "warned"), [("A", ["scenarios.follows_dwellings"]), ("B", [])])
def test_a_row_on_the_moves_of_an_area_that_follows_its_dwellings_draws_a_warning(area, warned):
    row = Row(component="moves_in", factor=1.2, regions=(area,))
    results = compute(having(still(existing=[("A", 500)]), Scenarios((row,))))
    assert codes(results.problems, "warning") == warned


def test_a_new_area_follows_its_dwellings_when_the_older_areas_follow_theirs():
    """1,000 houses: 3.0 persons when new, and 3.2 after five and ten years."""
    rows = NONE_BEFORE, (2025, "Småhus", 1000, None, "New")
    built = town(*rows, existing=[("A", 6500), ("B", 4300)])
    assert by_area(built)[[1, 6, 11], 2] == pytest.approx([3000, 3200, 3200], rel=0.005)


@pytest.mark.parametrize("existing", [(), [("A", 6500), ("B", 4300)]])
def test_demolishing_what_the_plan_built_takes_its_residents(existing):
    """200 student rooms at 1.1 persons, of which 50 go after three years and the rest later."""
    rows = [
        (year, "Studentbostad", n, None, "New")
        for year, n in {2025: 200, 2028: -50, 2031: -150}.items()
    ]
    persons = by_area(town(NONE_BEFORE, *rows, existing=existing))[:, 2]
    assert persons[[3, 4, 6]] == pytest.approx([220, 165, 165], abs=3)
    assert persons[7:].max() < 22  # the last year's movers in cannot leave in the same year
