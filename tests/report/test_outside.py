"""Outside forecasts: their sheet, the comparison and the follow-up. The sums are done by hand."""

from dataclasses import replace

import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.document.chapters import Figure
from scbproj.document.page import Table
from scbproj.evaluation import followup_report
from scbproj.evaluation.followup import follow_up
from scbproj.features.compute import compute
from scbproj.features.last_round.kept_forecast import KeptForecast
from scbproj.model.age_groups import AgeGroup
from scbproj.model.history import History
from scbproj.problems import InputError
from scbproj.report.chapters import outside_chapter
from scbproj.report.timeline import Timeline
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import flat
from tests.municipal.making import observed
from tests.municipal.test_followup import people
from tests.report.test_chapters import text_of

YEARS = range(2025, 2029)
POPULATION = {2023: 1900, 2024: 1950, 2025: 2030, 2028: 2270}


def yearly(**events):
    return {name: dict.fromkeys(YEARS, persons) for name, persons in events.items()}


def town(forecast, **fields):
    """2,000 persons at the end of 2024 and 100 more a year, so 2,400 in 2028."""
    made = flat(years=4, start={40: 1000}, **(fields or {"immigrants": {30: 50}}))
    return replace(made, outside_forecasts={"SCB 2024": forecast})


def blocks(assumptions, language="en"):
    return list(outside_chapter.blocks(Timeline.of(compute(assumptions)), language))


def causes(assumptions):
    table = next(block for block in blocks(assumptions) if isinstance(block, Table))
    return list(zip(*(column.values for column in table.columns), strict=True))[1:]


def test_the_difference_is_split_into_start_births_deaths_moves_and_the_rest():
    events = yearly(births=10, deaths=5, immigration=90, emigration=20)
    made = town(KeptForecast({"population": POPULATION, **events}))
    assert causes(made) == [
        ("Births", -40),
        ("Deaths", 20),
        ("Net migration", 120),
        ("Other", -20),  # their events give 300 more persons, and their population 320
        ("Whole difference", 130),
    ]
    text = text_of(blocks(made))
    assert "has 2,400 inhabitants and the forecast “SCB 2024” has 2,270" in text
    assert "last projection" not in text.lower()
    assert "förra" not in text_of(blocks(made, "sv")).lower()


def test_our_one_net_is_set_against_all_their_moves():
    events = yearly(births=0, deaths=0, moves_in=60, moves_out=10, immigration=40, emigration=10)
    made = town(KeptForecast({"population": POPULATION, **events}), net_migrants={30: 50})
    assert causes(made)[2:] == [("Net moves", 80), ("Whole difference", 130)]


def test_a_population_alone_gives_the_start_and_the_rest():
    made = town(KeptForecast({"population": POPULATION}))
    assert causes(made) == [("Other", 80), ("Whole difference", 130)]


def test_a_round_that_begins_in_our_first_year_is_split_without_the_start():
    events = yearly(births=10, deaths=5, immigration=90, emigration=20)
    made = town(KeptForecast({"population": {2025: 2075, 2028: 2300}, **events}))
    assert causes(made) == [("Deaths", 20), ("Net migration", 120), ("Whole difference", 100)]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_single_year_is_compared_without_causes(language):
    made = town(KeptForecast({"population": {2027: 2500}}, {AgeGroup(0, 34): {2027: 250}}))
    found = blocks(made, language)
    (table,) = (block for block in found if isinstance(block, Table))
    assert [list(column.values) for column in table.columns[1:4]] == [
        [250, 2500],
        [300, 2300],
        [50, -200],
    ]
    assert "nan" not in text_of(found).split()


def test_the_total_and_each_wide_age_group_are_drawn():
    groups = {AgeGroup(0, 0): POPULATION, AgeGroup(6, 15): POPULATION}
    found = blocks(town(KeptForecast({"population": POPULATION}, groups)))
    charts = [block.chart for block in found if isinstance(block, Figure)]
    assert [chart.series[-1].column.header for chart in charts] == ["SCB 2024"] * 2
    assert list(charts[0].series[-1].column.values) == [1950, 2030, 2110, 2190, 2270]


def test_a_forecast_of_other_years_gives_a_warning_and_no_chapter(tmp_path):
    made = town(KeptForecast({"population": {2024: 1, 2050: 1}}))
    write_pages(tmp_path / "a.xlsx", assumption_sheets(made, "sv"), "sv")
    read = read_assumptions(tmp_path / "a.xlsx")
    assert "last_round.other_years" in [problem.code for problem in read.provenance.problems]
    assert not outside_chapter.forecasts(compute(read))


def test_the_sheet_reads_back_and_refuses_a_forecast_without_a_total(tmp_path):
    def saved(forecast):
        write_pages(tmp_path / "a.xlsx", assumption_sheets(town(forecast), "sv"), "sv")
        return read_assumptions(tmp_path / "a.xlsx").outside_forecasts["SCB 2024"]

    figures, groups = {"population": POPULATION, **yearly(births=3)}, {AgeGroup(80): {2025: 7}}
    read = saved(KeptForecast(figures, groups))
    assert (read.figures, read.groups) == (figures, groups)
    with pytest.raises(InputError, match="lacks the total population"):
        saved(KeptForecast({}, groups))


def test_a_follow_up_scores_it_beside_ours():
    results = compute(town(KeptForecast({"population": POPULATION}, {AgeGroup(45): {2025: 2000}})))
    counted = observed({2024: people(2000), 2025: people(2060)})
    history = History(measures={"population": counted})
    followed = follow_up(results, history)
    (line,) = followup_report.outside_headlines(followed)
    assert "-30 persons in the forecast “SCB 2024”, and +40 in your own" in line["en"]
    overview = followup_report.pages(followed, results, history, ("a", "b"), "en")[0]
    table = next(table for table in overview.tables if "SCB 2024" in table.title)
    assert list(table.columns[4].values) == [-30, -60]
