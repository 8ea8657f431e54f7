import re
from dataclasses import replace

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES, Text
from scbproj.estimation.settings import Basis, Settings
from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.model.axes import WOMEN
from scbproj.model.past import Past
from scbproj.model.provenance import Remarks
from scbproj.report import budget_tables, summary
from tests.cases import flat, having, random_assumptions
from tests.municipal.making import plan, rows_of


def brief(assumptions, language="en", scenario=None):
    [page] = summary.pages(compute(assumptions, scenario), language)
    return page


def words(page):
    paragraphs = []
    for section in page.sections:
        paragraphs += [text for point in section.points for text in point if text]
        paragraphs += section.paragraphs
    return " ".join([*page.notes, page.lead, *paragraphs]).replace("\N{NO-BREAK SPACE}", " ")


def town(**fields):
    """2,000 persons aged 40, to whom nothing happens in four years."""
    return flat(**{"years": 4, "start": {40: 1000}} | fields)


def by_year(assumptions, name, *factors):
    scaled = getattr(assumptions, name) * np.reshape(factors, (-1, 1, 1, 1))
    return replace(assumptions, **{name: scaled})


def test_growth_by_hand_in_both_languages():
    growing = town(immigrants={30: 25})
    assert words(brief(growing)).startswith(
        "A summary of the projection for 2025–2028. The population is expected to grow from 2,000 "
        "at the end of 2024 to about 2,200 at the end of 2028. That is a rise of about 200 (10%), "
        "or 50 a year on average."
    )
    assert (
        "Folkmängden väntas öka från 2 000 vid slutet av 2024 till omkring 2 200 vid slutet av "
        "2028. Det är en ökning med omkring 200 (10 procent), i genomsnitt 50 per år."
    ) in words(brief(growing, "sv"))


@pytest.mark.parametrize(
    ("fields", "sentences"),
    [
        ({}, ["to be about 2,000 at the end of 2028, much the same", "Nobody is assumed to move"]),
        (
            {"death_risk": {41: 0.2}, "immigrants": {30: 5}},
            [
                "fall from 2,000 at the end of 2024 to about 1,640",
                "The fall is mainly due to deaths exceeding births.",
                "Deaths thus exceed births by 100.",
                "Immigration exceeds emigration by 10.",
            ],
        ),
        (
            {"movers_in": {20: 30}, "move_out_risk": 0, "emigration_risk": {41: 0.04}},
            [
                "The growth is mainly due to moves within the country.",
                "Moves within the country bring a net gain of 60.",
                "Emigration exceeds immigration by 20.",
                "Migration from the rest of the country is 60 people a year throughout.",
                "In all, 40 more move in than out.",
                "Emigration falls from 80 people a year in 2025 to 0 in 2028.",
            ],
        ),
        ({"net_migrants": {30: 4}}, ["brings a net gain of 8.", "Net migration is 8 people"]),
        (
            {"start": {4: 50, 78: 5}},
            [
                "preschool age falls by 100 (100%) up to 2028.",
                "compulsory school age rises by 100.",
                "upper secondary age is much the same in 2028 as in 2024.",
                "aged 80 and over rises by 10.",
            ],
        ),
        (
            {"start": {15: 50}},
            ["2024, but is highest in 2025, when it is 100 higher than in 2024."],
        ),
        ({"open_age": 70, "start": {69: 5}}, ["aged 65 and over is much the same"]),
        (
            {"years": 1, "fertility": {(0, 0, 41): 0.5}, "start": {(0, WOMEN, 40): 2}},
            ["In 2025, 1 child is born and 0 people die.", "Fertility is 0.50 children per woman"],
        ),
    ],
)
def test_the_words_follow_the_run(fields, sentences):
    text = words(brief(town(**fields)))
    assert [sentence for sentence in sentences if sentence not in text] == []


def test_a_peak_between_the_ends_is_told():
    passing = by_year(town(immigrants={30: 50}, emigration_risk={33: 1}), "immigrants", 1, 3, 0, 0)
    text = words(brief(passing))
    assert "The population peaks in 2026, at about 2,400." in text
    assert "falls from about 100 people a year in 2025 to 0 in 2028, and is highest in 2026" in text


@pytest.mark.parametrize("seed", range(3))
def test_the_table_adds_up_and_agrees_with_the_budget(seed):
    results = compute(random_assumptions(seed, cohort=70, domestic=True, years=12))
    [page] = summary.pages(results, "en")
    rows = rows_of(page.sections[0].table)
    whole = rows.pop("Total")
    assert np.sum(list(rows.values()), axis=0)[:4].tolist() == whole[:4]
    december = rows_of(budget_tables.pages(results, "en")[0].tables[0])
    for ours, theirs in (("Age 80+", "Age 80+"), ("Preschool (age 1–5)", "Age 1–5")):
        assert rows[ours][:3] == [december[theirs][index] for index in (0, 5, 12)]
    assert f"to about {round(whole[2], -1):,.0f} at the end of 2036" in page.lead
    parts = sum(np.asarray(series.column.values) for series in page.charts[1].series[:-1])
    assert parts == pytest.approx(np.diff(results.outcome.population.sum(axis=(1, 2, 3))))


def test_reasons_sources_and_the_analysts_rows():
    reasons = {"immigration": Text("Som förr.", "As before.")}
    basis = Basis(settings=Settings(), base_years={}, reasons=reasons)
    rows = (
        Row(component="immigration", factor=2, reason="A new quota."),
        Row(component="immigration", factor=0, scenario="Closed", reason="Borders close."),
    )
    given = having(town(immigrants={30: 5}), basis, Scenarios(rows), Remarks("SCB", True))
    text = words(brief(given))
    assert "Immigration is 20 people a year throughout. The level follows the analyst's" in text
    assert "As before." not in text
    assert "throughout. As before." in words(brief(having(town(immigrants={30: 5}), basis)))
    assert "A new quota." in text
    assert "Borders close." not in text
    assert "ranges from 2,000 (Closed) to 2,080 (Main projection)" in text
    assert "Source: SCB." in text
    assert "modelled" in text

    closed = words(brief(given, scenario="Closed"))
    assert "“Closed”, not the main projection. " in closed
    assert "Borders close." in closed
    assert "to be about 2,000" in closed


def test_long_lists_give_way_to_a_pointer_so_that_the_page_holds():
    rows = tuple(Row(component="immigration", factor=1.1, reason=f"No. {n}.") for n in range(6))
    remarks = Remarks("; ".join(f"Table {number}" for number in range(40)))
    text = words(brief(having(town(immigrants={30: 5}), Scenarios(rows), remarks)))
    assert (
        "No. 2. Another 3 judgements stand on the sheet Scenarios. The sources are listed" in text
    )
    assert "Table" not in text


def test_housing_is_counted_under_the_rows_in_force_and_areas_are_named():
    whole = town(movers_in={30: 1}, move_out_risk=0)
    regions = Regions(
        codes=("1", "2"), names={"2": "Hamnen"}, start=np.stack([whole.start / 2] * 2)
    )
    building = plan((2024, "", 0), (2025, "Radhus", 40, None, "2"))
    doubled = Scenarios((Row(component="moves_in", factor=2),))
    text = words(brief(having(whole, regions, building, doubled)))
    assert "40 new dwellings a year on average in 2025, against a base level of 0" in text
    assert "the population in 2028 is 200 higher" in text
    assert "grows most is Hamnen" in text
    assert "The housing plan's effect is included. The level follows" in text
    assert "modelled default" not in text
    assert "modelled default" in words(
        brief(having(whole, plan((2024, "", 0), (2025, "Småhus", 1))))
    )
    assert "shrinks" not in text


def test_the_interval_lies_around_the_total():
    results = with_simulations(compute(town(immigrants={30: 500})), 200, 1)
    [page] = summary.pages(results, "en")
    found = re.search(
        r"200 simulations, .* 2028 lies between (\d),(\d+) and (\d),(\d+)", words(page)
    )
    assert 4000 < int(found[1] + found[2]) < 6000 < int(found[3] + found[4]) < 9000


def test_the_chart_calls_no_start_population_observed_that_differs_from_the_observed():
    past = Past(range(2010, 2025), np.arange(15.0).reshape(-1, 1, 1, 1) * np.ones((2, 1)))
    chart = brief(having(town(), past)).charts[0]
    assert (chart.categories.values[0], chart.observed) == (2015, 9)
    assert list(chart.series[0].column.values[:10]) == [*range(10, 28, 2), 2000]


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_empty_area_gets_sentences_without_gaps(language):
    text = words(brief(flat(years=3), language))
    assert not {"nan", "inf", "None"} & set(text.replace(".", " ").split())
    assert "  " not in text


def test_a_direction_is_told_from_the_last_observed_year():
    rising = by_year(town(immigrants={30: 50}), "immigrants", 1, 1.1, 1.2, 1.3)
    past = Past(range(0), np.zeros((0, 1, 2, 1)), {"immigration": {2023: 90, 2024: 187}})
    assert "Immigration rises from 100 people a year in 2025 to 130" in words(brief(rising))
    assert (
        "Immigration falls from 187 people a year in 2024 to 130 in 2028, and is lowest in 2025"
    ) in words(brief(having(rising, past)))


def test_a_source_is_named_without_its_file():
    source = "folk.csv; BE0101N1.px: Folkmängden efter ålder, SCB; Kommunens register"
    text = words(brief(having(town(), Remarks(source))))
    assert "Source: Folkmängden efter ålder, SCB; Kommunens register." in text
    assert "Source" not in words(brief(having(town(), Remarks("folk.csv"))))


def test_prose_is_rounded_more_the_larger_the_change_is():
    big = town(start={40: 5_000_000}, immigrants={30: 154_321})
    assert "to about 11,230,000 at the end of 2028. That is a rise of about 1,230,000" in words(
        brief(big)
    )
