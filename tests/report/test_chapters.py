"""The report's content, with hand calculations, and what rides along to make it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.document.chapters import Figure, Heading, KeyNumbers, Paragraph
from scbproj.document.page import Table, shown
from scbproj.features.compute import compute
from scbproj.features.last_round.kept_forecast import KeptForecast, last_round_of
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.model.age_groups import BROAD
from scbproj.model.past import Past
from scbproj.problems import InputError
from scbproj.report.chapters import build_report, chapter, contents
from scbproj.report.chapters.projection_chapter import components
from scbproj.report.result_charts import groups_chart, population_chart
from scbproj.report.result_sheets import result_pages
from scbproj.report.timeline import Timeline
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import flat, having, random_assumptions
from tests.formats.workbooks import saved
from tests.mixed import mixed
from tests.municipal.making import rows_of
from tests.report.making import written


def town(**fields):
    """2,000 persons aged 40 at the end of 2024, and 100 immigrants a year."""
    return flat(**{"years": 4, "start": {40: 1000}, "immigrants": {30: 50}} | fields)


def past(totals, **events):
    """Ends in 2024."""
    years = range(2025 - len(totals), 2025)
    by_year = {name: dict(zip(years[::-1], v[::-1], strict=False)) for name, v in events.items()}
    return Past(years, np.reshape(totals, (-1, 1, 1, 1)) / 2 * np.ones((2, 1)), by_year)


def text_of(blocks):
    texts = []
    for block in blocks:
        match block:
            case Heading() | Paragraph():
                texts.append(block.text)
            case KeyNumbers():
                texts += [*block.numbers, *block.labels]
            case Figure():
                texts += [block.caption, block.alternative_text, block.note]
            case Table():
                texts += [block.title, block.note]
                texts += [shown(v, c.style) for c in block.columns for v in (c.header, *c.values)]
    return " ".join(filter(None, texts)).replace("\N{NO-BREAK SPACE}", " ")


def tables_in(results, key):
    blocks = chapter(results, key, "en").blocks
    return [rows_of(block) for block in blocks if isinstance(block, Table)]


def test_a_part_with_no_data_is_left_out():
    always = ["summary", "forecast", "components", "ages", "method", "appendix"]
    assert list(contents(compute(town()), "en")) == always
    closed = Scenarios((Row(component="immigration", factor=0, scenario="Closed"),))
    regions = Regions(codes=("1", "2"), start=np.stack([town().start / 2] * 2))
    full = compute(having(town(), closed, regions, past([1990, 2000])))
    assert contents(full, "en").keys() - always == {"past_year", "areas", "alternatives"}


def test_the_past_year():
    observed = past(
        [1900, 1920, 1940, 1960, 2000],
        births=[30, 28, 29, 27, 21],
        deaths=[25],
        immigration=[60],
        emigration=[16],
    )
    text = text_of(chapter(compute(having(town(), observed)), "past_year", "en").blocks)
    assert text.startswith(
        "At the end of 2024 the population was 2,000. It grew by 40 in the year, or 2.0%. In "
        "2021–2023 it grew by 20 a year on average. 21 children were born and 25 people died. "
        "Deaths thus exceeded births by 4. The number of births was the lowest in 2020–2024. 60 "
        "people immigrated, and 16 emigrated. In all, migration brought a net gain of 44."
    )


@pytest.fixture
def new_round():
    """The last round began a year earlier from 1,950, and expected 80 immigrants a year."""
    old = replace(town(start={39: 975}, immigrants={30: 40}), first_year=2024, last_year=2027)
    observed = past([1950, 2000], births=[0], deaths=[5], immigration=[55], emigration=[0])
    return replace(having(town(), observed), last_round=last_round_of(compute(old), 2025))


def test_how_the_last_round_did(new_round):
    results = compute(new_round)
    assert (
        "expected 2,030 residents at the end of 2024, and there were 2,000. It was 30 too high, or "
        "1.50%. The largest error was in net migration, which was 25 too high."
    ) in text_of(chapter(results, "past_year", "en").blocks)
    assert tables_in(results, "past_year")[1] == {
        "Births": [0, 0, 0],
        "Deaths": [0, 5, -5],
        "Net migration": [80, 55, 25],
    }


def test_what_changed_since_the_last_round(new_round):
    """In 2027 the last round had 1,950 + 4 × 80 = 2,270, and this one has 2,300."""
    results = compute(new_round)
    assert tables_in(results, "last_round")[0] == {
        "The population on 31 December 2024": [-30],
        "Births": [0],
        "Deaths": [0],
        "Net migration": [60],
        "Whole difference": [30],
    }
    assert text_of(chapter(results, "last_round", "en").blocks).startswith(
        "This projection's population in 2027 is about 30 higher than the last one's. That is "
        "mainly due to higher net migration, which adds about 60. Against that, the "
        "largest item is a smaller population at the start, which takes away about 30."
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_past_and_the_last_round_ride_along_in_a_workbook(new_round, tmp_path, language):
    read = read_assumptions(written(new_round, tmp_path / "out.xlsx", language).path)
    assert read.past.events == new_round.past.events
    assert vars(read.last_round) == vars(new_round.last_round)


@pytest.mark.parametrize(
    ("sheet", "rows", "cells"),
    [
        ("Utfall händelser", [("År", "Födda"), (2023, 5), (2023, 6), (2025, 1)], ["A3", "A4"]),
        ("Utfall händelser", [("År", "Döda"), (2023, -5)], ["B2"]),
        ("Förra prognosen", [("Mått", "År", "Värde"), ("Födda", 2025, 5)], [""]),
        (
            "Förra prognosen",
            [
                ("Mått", "Ålder", "År", "Värde"),
                *(("Folkmängd", None, year, 5) for year in (2024, 2025, 2025)),
                ("Födda", "20-24", 2025, 1),
                ("Döda", None, 2025, -1),
            ],
            ["A4:D4", "B5", "D6"],
        ),
    ],
)
def test_bad_rows_are_refused_with_their_cells(tmp_path, sheet, rows, cells):
    def add(book):
        added = book.create_sheet(sheet)
        for row in rows:
            added.append(row)

    with pytest.raises(InputError) as refused:
        read_assumptions(saved(tmp_path / "in.xlsx", add))
    assert [p.place.cells for p in refused.value.problems if p.place.sheet == sheet] == cells


def test_each_area_has_a_section_of_its_own():
    start = np.stack([town().start * share for share in (0.25, 0.75)])
    regions = Regions(codes=("1", "2"), names={"1": "Hamnen", "2": "Åsen"}, start=start)
    results = compute(having(town(immigrants=0, death_risk={41: 0.1}), regions))
    text = text_of(chapter(results, "areas", "en").blocks)
    assert "Hamnen The population is expected to fall from 500 at the end of 2024 to 450" in text
    assert tables_in(results, "areas")[2]["Age 19–64"] == [1500, 1350, 1350, -150, -0.1]


def test_the_main_chart_has_the_interval_and_the_scenarios():
    closed = Scenarios((Row(component="immigration", factor=0, scenario="Closed"),))
    results = with_simulations(compute(having(town(), closed, past([1990, 2000]))), 50, 1)
    chart = population_chart(Timeline.of(results), "en")
    floor, band, main, scenario = (series.column.numbers for series in chart.series)
    assert (chart.observed, [series.look for series in chart.series[2:]]) == (2, ["line", "dashed"])
    assert list(main) == [1990, 2000, 2100, 2200, 2300, 2400]
    np.testing.assert_array_equal(scenario, [np.nan, *[2000] * 5])
    assert list(band[:2]) == [0, 0]
    assert floor[-1] < 2400 < floor[-1] + band[-1]


def test_groups_of_very_different_size_are_drawn_as_indexes():
    results = compute(town(start={5: 100, 40: 1000, 70: 100, 79: 5, 90: 10}, immigrants=0))
    chart = groups_chart(Timeline.of(results), BROAD.groups, "", "en")
    assert (chart.unit, chart.series[-1].column.values[-1]) == ("Index, 2024 = 100", 150)


def cases():
    yield compute(flat(years=3))
    yield compute(random_assumptions(1, years=1, open_age=60))
    yield with_simulations(compute(random_assumptions(2, years=12, domestic=True)), 20, 1)
    yield from (compute(mixed(seed)) for seed in range(6))


@pytest.mark.parametrize("language", LANGUAGES)
def test_any_run_gives_whole_sentences_and_no_solid_forecast(language):
    for results in cases():
        blocks = [block for one in build_report(results, language).chapters for block in one.blocks]
        assert not re.search(r"\b(nan|inf|None)\b|  |[{}]| [.,]", text_of(blocks))
        charts = [block.chart for block in blocks if isinstance(block, Figure)]
        charts += [
            c for page in result_pages(results, language) for c in getattr(page, "charts", ())
        ]
        for chart in charts:
            if hasattr(chart, "series") and chart.categories.header in ("Year", "År"):
                assert chart.observed or "line" not in [s.look for s in chart.series], chart.title


@pytest.mark.parametrize("years", [(2023, 2024), (2020, 2026), (2024, 2025, 2040), (2010, 2024)])
def test_a_last_round_may_have_the_population_of_a_few_years_only(years):
    kept = KeptForecast({"population": dict.fromkeys(years, 1900.0)})
    report = build_report(compute(replace(town(), last_round=kept)), "en")
    text = text_of(block for one in report.chapters for block in one.blocks)
    assert "nan" not in text.split()
    assert ("It was 100 too low" in text) == (years[-1] == 2024)
    assert ("higher than the last one's" in text) == (years[-1] > 2024)


def test_a_net_of_all_moves_is_not_called_international():
    report = build_report(compute(flat(years=4, start={40: 1000}, net_migrants={30: 50})), "en")
    text = text_of(block for part in report.chapters for block in part.blocks)
    assert "The growth is mainly due to migration." in text
    assert "Migration brings a net gain of 100." in text
    assert not re.search("abroad|international|immigration", text, re.IGNORECASE)


def test_an_areas_main_cause_is_one_of_the_two_in_the_table():
    regions = Regions(codes=("1", "2"), start=np.stack([town().start / 2] * 2))
    text = text_of(chapter(compute(having(town(), regions)), "areas", "en").blocks)
    assert text.count("The growth is mainly due to migration.") == 2


def test_earlier_years_with_more_deaths_than_births_are_told():
    timeline = Timeline.of(compute(town(years=5)))
    timeline.figures["natural_increase"][1:] = [5, -5, -5, 5, -5]
    assert (
        "From 2029 on, deaths exceed births. That is so in 2 of the years before then too, "
        "first in 2026."
    ) in text_of(components(timeline, "en"))


def test_a_flow_that_changes_within_chance_is_much_the_same():
    results = compute(having(town(), past([1990, 2000], immigration=[98], emigration=[0])))
    text = text_of(chapter(results, "components", "en").blocks)
    assert "Immigration is much the same in 2028 (100) as in 2024 (98 people a year)." in text


def test_the_start_part_is_the_error_shown_for_the_base_year(new_round):
    """2,030.4 is shown as 2,030, which is 30 too high."""
    new_round.last_round.figures["population"].update({2024: 2030.4, 2027: 2270.8})
    parts = tables_in(compute(new_round), "last_round")[0]
    assert parts["The population on 31 December 2024"] == [-30]
    assert parts["Whole difference"] == [29]
