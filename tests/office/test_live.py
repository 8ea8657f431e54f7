"""Results opened in LibreOffice: the pivots, the pyramid's drop-downs, and the columns' widths."""

import numpy as np
import openpyxl
import pytest

from scbproj.features.compute import compute
from scbproj.report import pyramid_figures
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.results_workbook import result_sheets
from tests.cases import having, random_assumptions
from tests.regions.making import random_regions

YEAR, AREA = "B4", "B5"


def opened(calc, folder, assumptions, language):
    results, path = compute(assumptions), folder / "results.xlsx"
    write_pages(path, result_sheets(results, language), language)
    calc.open(path)
    return results, path


def assert_stored_values_are_recalculated(calc, path, sheets):
    calc.recalculate()
    formulas, stored = (openpyxl.load_workbook(path, True, data_only=v) for v in (False, True))
    for name in sheets:
        rows = zip(formulas[name].iter_rows(), stored[name].values, calc.rows(name), strict=False)
        cells = [cells for row in rows for cells in zip(*row, strict=False)]
        pairs = [(value, now) for cell, value, now in cells if cell.data_type == "f"]
        assert pairs
        for value, now in pairs:
            assert value == (now if isinstance(now, str) else pytest.approx(now, rel=1e-12))
    formulas.close()
    stored.close()


def drawn(calc):
    """Each bar's length by the series' name, and the base year's outline on each side."""
    (series,) = calc.charts("Pyramid", "values-x")
    _, *bars, (_, outline), _ = series
    lengths = {name: np.subtract(x[1::3], x[::3]) for name, x in bars}
    half = len(outline) // 2
    return lengths, [outline[:half:2], outline[half:][::-2]]


@pytest.fixture(scope="class")
def national(calc, tmp_path_factory):
    assumptions = random_assumptions(1, years=3, cohort=2e7)
    return opened(calc, tmp_path_factory.mktemp("national"), assumptions, "sv")


class TestNational:
    def test_stored_values(self, calc, national):
        assert_stored_values_are_recalculated(calc, national[1], ["Pyramid", "Pyramiddata"])

    def test_the_population_pivot_has_no_sum_over_years(self, calc, national):
        _, header, *rows = calc.pivot("Pivot folkmängd")
        assert header[:3] == ["År", "Män", "Kvinnor"]
        by_sex = national[0].outcome.population.sum(axis=(1, 3))
        expected = np.column_stack([range(2024, 2028), by_sex, by_sex.sum(axis=1)])
        np.testing.assert_allclose(rows, expected)

    @pytest.mark.parametrize(
        ("sheet", "flow", "summed"),
        [
            ("Pivot födda", "births", (2, 3)),
            ("Pivot avlidna", "deaths", (1, 3)),
            ("Pivot invandring", "immigration", (1, 3)),
            ("Pivot utvandring", "emigration", (1, 3)),
        ],
    )
    def test_the_pivots_of_events(self, calc, national, sheet, flow, summed):
        _, _, *rows, total = calc.pivot(sheet)
        split = getattr(national[0].outcome, flow).sum(axis=summed)
        expected = np.column_stack([range(2025, 2028), split, split.sum(axis=1)])
        np.testing.assert_allclose(rows, expected)
        assert total[-1] == pytest.approx(split.sum())

    def test_age_bands_keep_their_order_in_a_pivot(self, calc, national):
        rows = calc.pivot("Pivot folkmängd", "Åld5")
        bands = [cell for row in rows[2:] for cell in row[:2] if isinstance(cell, str) and cell]
        assert list(dict.fromkeys(bands))[:4] == ["0-4", "5-9", "10-14", "15-19"]

    def test_the_year_redraws_the_pyramid(self, calc, national):
        population = national[0].outcome.population
        assert calc.choices("Pyramid", YEAR) == [2024, 2025, 2026, 2027]
        for year in (2025, 2024, 2027):
            calc.enter("Pyramid", YEAR, year)
            series, outline = drawn(calc)
            native, foreign = population[year - 2024]
            np.testing.assert_allclose(series["Män, inrikes födda"], -native[0])
            np.testing.assert_allclose(series["Män, utrikes födda"], -foreign[0])
            np.testing.assert_allclose(series["Kvinnor, inrikes födda"], native[1])
            np.testing.assert_allclose(series["Kvinnor, utrikes födda"], foreign[1])
            np.testing.assert_allclose(outline, population[0].sum(axis=0) * [[-1], [1]])
            rows = calc.rows("Pyramid")
            assert rows[2][3] == f"31 december {year}"
            assert rows[4][:2] == ["Folkmängd", pytest.approx(native.sum() + foreign.sum())]

    def test_the_axis_is_fixed_and_holds_every_year(self, national):
        axis = openpyxl.load_workbook(national[1])["Pyramid"]._charts[0].x_axis.scaling
        assert -axis.min == axis.max > national[0].outcome.population.sum(axis=1).max()

    def test_no_number_is_too_wide_for_its_column(self, calc, national):
        names = [name for name in calc.sheets() if not name.endswith((" U", "kvinnor S"))]
        assert {name: found for name in names if (found := calc.too_narrow(name))} == {}
        calc.enter("Folkmängd", "F2", 1e14)
        assert calc.too_narrow("Folkmängd") == ["F"]


@pytest.mark.parametrize("summarised", [False, True])
def test_the_region_redraws_the_pyramid(calc, tmp_path, monkeypatch, summarised):
    whole = random_assumptions(2, origins=1, open_age=70, years=4)
    names = {"0001": "Norr*", "0002": "=Söder"}
    regions = random_regions(whole, 2, count=3, names=names, groups={"Väst": ("0002", "0003")})
    if summarised:
        monkeypatch.setattr(pyramid_figures, "MOST_REGIONAL_CELLS", 400)
    results, path = opened(calc, tmp_path, having(whole, regions), "en")
    assert_stored_values_are_recalculated(calc, path, ["Pyramid", "Pyramid data"])

    parts = results.regional.outcome.population[:, :, 0]
    members = {"0001 Norr*": [0], "0002 =Söder": [1], "0003": [2], "Väst": [1, 2]}
    assert calc.choices("Pyramid", AREA) == ["Whole area", *members]
    calc.enter("Pyramid", YEAR, 2027)
    year = 2025 if summarised else 2027
    for area, positions in members.items():
        calc.enter("Pyramid", AREA, area)
        persons = parts[:, positions].sum(axis=1) * [[-1], [1]]
        if summarised:
            means = persons[..., :70].reshape(5, 2, 14, 5).mean(axis=-1)
            persons[..., :70] = means.repeat(5, axis=-1)
        series, outline = drawn(calc)
        np.testing.assert_allclose([series["Men"], series["Women"]], persons[year - 2024])
        np.testing.assert_allclose(outline, persons[0])
        rows = calc.rows("Pyramid")
        assert rows[2][3] == f"{area}, 31 December {year}"
        assert rows[5][1] == pytest.approx(abs(persons[year - 2024]).sum())
        assert ("five-year groups" in rows[1][0]) == summarised
