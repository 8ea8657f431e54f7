"""Places against need, and the demographic pressure on costs, by hand calculations."""

import csv
from dataclasses import replace
from io import BytesIO

import numpy as np
import openpyxl
import pytest

from scbproj.commands.run_projection import write_handout
from scbproj.document.chapters import Paragraph
from scbproj.document.page import Table, shown
from scbproj.features.compute import compute
from scbproj.features.needs import needs_report
from scbproj.features.needs.costs import Costs
from scbproj.features.needs.needs_rows import Derivations, Line
from scbproj.features.needs.samples import samples
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet
from scbproj.problems import InputError, Place
from scbproj.report.chapters import chapter
from scbproj.report.result_tables import tidy_tables
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from tests.cases import flat, having, random_assumptions
from tests.report.test_handing_over import unzipped

SCHOOL = Line("School", 0.5, (6, 15), unit_cost=100_000.0)


def town():
    """400 children aged 7, and 40 more each year. North, South and West have 50, 30 and 20%."""
    whole = flat(
        years=4,
        open_age=70,
        start={7: 200},
        movers_in={7: 20},
        move_out_risk=0,
        death_risk={70: 0.5, 71: 0.5},
    )
    start = np.stack([whole.start * share for share in (0.5, 0.3, 0.2)])
    names, groups = {"1": "North", "2": "South", "3": "West"}, {"East": ("1", "2")}
    return having(whole, Regions(codes=("1", "2", "3"), names=names, groups=groups, start=start))


def places(count, region=None, year=2024, facility=None, measure="School", ages=None):
    return Line(measure, count, ages, region=region, year=year, facility=facility)


def run(*rows, rates=(SCHOOL,), base=None, **options):
    numbered = tuple(replace(row, place=Place("Places", f"A{at}")) for at, row in enumerate(rows))
    return compute(having(base or town(), Derivations(rates=rates, places=numbered)), **options)


def warnings(results):
    return [problem.code for problem in results.problems if problem.severity == "warning"]


def text(results, key="needs"):
    blocks = chapter(results, key, "en").blocks
    return " ".join(b.text for b in blocks if isinstance(b, Paragraph)).replace("\xa0", " ")


def test_a_row_replaces_its_name_and_names_are_summed():
    results = run(
        places(0, year=2027, facility="old  school"),
        places(100, facility="Old School"),
        places(130, facility="Hill"),
        places(290, year=2028, facility="Hill"),
    )
    found = results.needs.places
    assert found.places[:, 0].tolist() == [230, 230, 230, 130, 290]
    assert found.need[:, 0] == pytest.approx([200, 220, 240, 260, 280])
    assert found.years_short(0) == [2026, 2027]
    assert warnings(results) == []
    assert "run short in 2026. The shortfall is 130 at its largest (2027)." in text(results)
    assert "From 2028 there are places enough." in text(results)
    assert "Need is counted where people live" in text(results)


def test_an_area_has_its_parts_places_and_the_unlisted_need_is_told():
    results = run(places(150, "north"), places(50, "2", 2026))
    found = results.needs.places
    assert [row.area for row in found.rows] == ["", "East", "1", "2"]
    assert found.surplus[0].tolist() == [-50, -10, 50, -60]
    assert found.places[2].tolist() == [200, 200, 150, 50]
    np.testing.assert_equal(found.surplus_by_region("School")[0], [50, -60, np.nan])
    assert "the need in 1 area for which no places are given" in text(results)
    assert "In 2 South places are short, for the first time in 2024." in text(results)
    alone = run(places(150, "north"), places(50, "2", 2026), region="East").needs.places
    assert alone.surplus[0].tolist() == [-10, 50, -60]


def test_an_age_group_is_a_measure_and_earlier_years_are_unknown():
    named = having(town(), AgeGroups((GroupSet("Own", (AgeGroup(6, 9, "Juniors"),)),)))
    rows = places(450, year=2025, measure="6–15", ages=(6, 15)), places(9, measure="juniors")
    found = run(*rows, rates=(), base=named).needs.places
    assert found.measures == ["6-15", "Juniors"]
    np.testing.assert_equal(found.surplus[:, 0], [np.nan, 10, -30, -70, -110])
    assert found.whole_need[:, 1].tolist() == [400, 440, 480, 120, 120]


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([places(1, measure="Skool")], "places.unknown_measure"),
        ([places(1, "Nowhere")], "places.unknown_area"),
        ([places(1, "1"), places(2, "North")], "places.twice"),
        ([places(1, measure="65-79", ages=(65, 79))], "derived.open_class"),
    ],
)
def test_rows_that_cannot_be_used_are_refused(rows, code):
    with pytest.raises(InputError) as refused:
        run(*rows)
    assert [(p.code, p.place.cells) for p in refused.value.problems] == [
        (code, f"A{len(rows) - 1}")
    ]


def test_a_possible_total_and_rows_beyond_the_projection_are_questioned():
    assert warnings(run(places(9), places(5, "1"))) == ["places.added_to_parts"]
    assert warnings(run(places(9, facility="For all"), places(5, "1"))) == []
    assert warnings(run(places(9, year=2040))) == ["places.too_late"]


def doubled():
    return having(town(), Scenarios((Row(component="moves_in", factor=2, scenario="SECRET"),)))


@pytest.mark.parametrize(
    ("closure", "expected"),
    [
        (places(0, "1", 2027, "Hil"), ["places.closes_nothing"]),
        (places(0, "2", 2027, "Hill"), ["places.closes_nothing"]),
        (places(0, "1", 2027), ["places.closes_nothing"]),
        (places(0, "1", 2027, "hill"), []),
        (places(0, "2", 2027), []),
        (places(0, "1", 2020, "Long gone"), []),
    ],
)
def test_a_closure_that_closes_nothing_is_questioned(closure, expected):
    assert warnings(run(places(100, "1", facility="Hill"), closure)) == expected


def test_the_largest_shortfall_is_named_and_one_in_the_first_known_year_is_not_new():
    said = text(run(places(90, "1", 2025), places(20, "2", 2025), places(99, "3", 2025)))
    assert "places are short already in 2025" in said
    assert "In 2 of 3 areas places are short in some year. The shortfall is largest in 2 S" in said


def test_the_sheets_keep_the_full_costs_and_show_them_in_a_unit():
    results = run(rates=(replace(SCHOOL, unit_cost=1e6), Line("Library", 1, unit_cost=1000.0)))
    whole, regions = (page.tables[0].columns[-3:] for page in needs_report.pages(results, "sv"))
    assert [c.header for c in whole] == ["School, kostnad", "Library, kostnad", "Kostnad totalt"]
    assert [c.values[0] for c in whole] == pytest.approx([200e6, 400e3, 200.4e6])
    assert [c.values[0] for c in regions] == pytest.approx([100e6, 200e3, 100.2e6])
    assert shown(whole[-1].values[0], whole[-1].style, "sv") == "200,4 M"


def test_the_table_has_every_scenario_and_area():
    table = tidy_tables(run(places(120, "1"), base=doubled()))["places"]
    assert list(table) == ["year", "measure", "region", "scenario", "need", "places", "surplus"]
    rows = {row[:4]: row[4:] for row in zip(*table.values(), strict=True)}
    assert rows[2025, "School", "", "main"] == pytest.approx((220, 120, -100))
    assert rows[2025, "School", "", "SECRET"] == pytest.approx((240, 120, -120))
    assert rows[2025, "School", "1", "SECRET"] == pytest.approx((120, 120, 0))


def test_the_chance_of_a_shortfall_is_even_where_the_places_just_suffice():
    base = random_assumptions(1, origins=1, years=4, cohort=500, domestic=True)
    start = np.stack([base.start / 2] * 2)
    base = having(base, Regions(codes=("1", "2"), start=start))
    half = compute(base).outcome.population[-1, ..., 6:16].sum() / 4
    rates = (SCHOOL, replace(SCHOOL, region="1"))
    results = run(places(half, "1"), places(half, "2", facility="a"), rates=rates, base=base)
    assert with_simulations(results, 500, 1).intervals.shortfall[-1] == pytest.approx(0.5, abs=0.1)
    results = run(places(half / 2, "1"), places(half * 3, "2"), base=base)
    assert with_simulations(results, 250, 1).intervals.shortfall[-1].tolist() == [0, 1, 0]


def test_the_handout_has_sums_of_places_in_twelve_visible_sheets():
    results = run(places(120, "1", facility="SECRET school"), base=doubled(), scenario="SECRET")
    write_handout(with_simulations(results, 20, 1), "en", handout := BytesIO())
    assert b"SECRET" not in unzipped(handout)
    book = openpyxl.load_workbook(handout, read_only=True)
    visible = {sheet.title for sheet in book if sheet.sheet_state == "visible"}
    assert len(visible) == 12
    assert {"School ages", "Needs and costs", "Places and need"} <= visible
    assert (2025, 240, 120, -120) in [row[:4] for row in book["Places and need"].values]


def test_a_towns_own_table_of_schools(cli, tmp_path, shared_data):
    with (shared_data / "small_areas/nacka_school_capacity_2019.csv").open(
        encoding="utf-8"
    ) as file:
        schools = list(csv.reader(file))[1:]
    write_pages(path := tmp_path / "in.xlsx", assumption_sheets(town(), "sv"), "sv")
    book = openpyxl.load_workbook(path)
    sheet = book.create_sheet("Platser")
    sheet.append(["Skola", "Platser", "Mått", "År"])
    for name, count, _ in schools:
        sheet.append([name, int(count), "6–15 år", 2024])
    sheet.append(["Älta skola", 0, "6-15", 2026])
    book.save(path)
    done = cli("run", "in.xlsx", "--csv", "out")
    assert (done.code, done.err) == (0, "")
    with (tmp_path / "out/places.csv").open(encoding="utf-8") as file:
        found = [float(row["places"]) for row in csv.DictReader(file)]
    in_all = sum(int(count) for _, count, _ in schools)
    assert found == [in_all, in_all, *[in_all - 546] * 3]


def test_the_pressure_leaves_out_changes_in_rates_and_unit_costs():
    rates = replace(SCHOOL, year=2024), replace(SCHOOL, year=2028, value=1, unit_cost=200_000.0)
    results = run(rates=(*rates, Line("Library", 1, unit_cost=1000.0, currency="EUR")))
    costs = Costs.of(results.needs.measures, "en")
    assert costs.unit["en"] == "thousand EUR"
    assert costs.amounts[-1] == pytest.approx([112_000, 560, 112_560])
    assert costs.added[-1] == pytest.approx([8000, 160, 8160])
    assert costs.yearly_pressure[0] == pytest.approx(0.1)
    assert "by 8.8 percent a year on average. In 2028 they are about 8,200 thousand" in text(
        results
    )
    tables = [b for b in chapter(results, "needs", "en").blocks if isinstance(b, Table)]
    assert tables[-1].columns[-1].values[-1] == pytest.approx(112_560)
    with pytest.raises(InputError, match="one currency"):
        run(rates=(replace(SCHOOL, currency="kr"), Line("Library", 1, currency="EUR")))


def test_the_templates_care_rates_rise_with_age_for_both_sexes():
    care = [
        line for line in samples(2024, "en", used=True).rates if line.name == "Residential care"
    ]
    for sex in ("men", "women"):
        rates = {line.ages[0]: line.value for line in care if line.sex == sex}
        assert list(rates) == list(range(65, 100, 5))
        assert list(rates.values()) == sorted(rates.values())
