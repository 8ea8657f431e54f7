"""`start` for a county, and when nothing can be fetched."""

import json
from dataclasses import replace

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.commands.estimate_assumptions import estimate
from scbproj.commands.import_tables import import_tables
from scbproj.commands.start_county import with_municipalities
from scbproj.commands.start_municipality import start
from scbproj.formats.book import FileContent
from scbproj.importing.hints import Hints
from scbproj.importing.service.downloads import tables_to_download
from scbproj.model.history import History, Observed
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import read_history
from tests.importing import country

FIRST_YEAR, LAST_YEAR = 2022, 2028
OF_THE_COUNTY = ("start", "fertility", "death_risk", "immigrants", "movers_in", "move_out_risk")


def started(code, files=()):
    answer = start(code, files, Hints(first_year=FIRST_YEAR), last_year=LAST_YEAR)
    problems = [problem for _, found in answer.problems for problem in found]
    assert all(problem.message(language) for problem in problems for language in LANGUAGES)
    return answer.value, [problem.code for problem in problems if problem.severity == "warning"]


def downloads(service, regions, code="24", sub_areas=""):
    """The listed tables, with a file for each list of regions, as SCB's site gives them."""
    files, service.most_calls = [], 1000
    lists = [["00"], [c for c in regions if len(c) == 2], [c for c in regions if len(c) == 4]]
    for download in tables_to_download(code, "sv", sub_areas):
        dimensions = service.tables[download.table].dimensions
        codes = {key: list(dimension.labels) for key, dimension in dimensions.items()}
        codes["Tid"] = [t for t in codes["Tid"] if FIRST_YEAR <= int(t[:4]) <= LAST_YEAR + 15]
        if download.table == "TAB5958":
            codes["ContentsCode"] = ["000005MR", "000005MT"]
        if download.table in ("TAB6574", "TAB6638"):
            own = [c for c in codes["Region"] if c[4:5] == "R"]
            parts = [[c for c in own if "_" in c], [c for c in own if "_" not in c]]
        else:
            parts = lists if "Riket" in download.choices[-1] else [[code]]
        for at, part in enumerate(filter(None, parts)):
            asked = codes | {"Region": part} if "Region" in codes else codes
            selection = [{"variableCode": key, "valueCodes": value} for key, value in asked.items()]
            _, document = service.answer(f"/api/v2/tables/{download.table}/data", selection)
            files.append(FileContent(f"{download.table}_{at}.json", json.dumps(document).encode()))
    return files


def assert_as_the_county_alone(made):
    history = import_tables(hints=Hints(first_year=FIRST_YEAR), scb=["24"]).value.history
    alone = estimate(history, last_year=LAST_YEAR).value
    assert alone.regions is None
    for name in OF_THE_COUNTY:
        np.testing.assert_allclose(getattr(made, name), getattr(alone, name), rtol=1e-5, atol=1e-7)


def test_a_county_gets_its_municipalities_and_keeps_its_own_figures(cli, service, tmp_path):
    words = ("--first-year", FIRST_YEAR, "--last-year", LAST_YEAR)
    call = cli("start", "Region Västerbotten", "-o", "county.xlsx", *words)
    assert (call.code, call.err) == (0, "")
    assert "2 kommuner" in call.out
    made = read_assumptions(tmp_path / "county.xlsx")
    assert made.title == "Västerbottens län"
    assert made.regions.names == {"2425": "Dorotea", "2480": "Umeå"}
    np.testing.assert_allclose(made.regions.start.sum(axis=0), made.start)
    assert_as_the_county_alone(made)

    moves = read_history(tmp_path / "county.xlsx").moves
    counted = moves.counts.values[moves.counts.years.index(2024)].sum(axis=(1, 2, 3))
    counted = dict(zip(moves.routes, counted, strict=True))
    for left, entered in (("2425", "2480"), ("2480", "2425")):
        true = country.moves_between(left, entered)[country.YEARS.index(2024)].sum()
        assert counted[left, ""] == counted["", entered] == pytest.approx(true)
    again = estimate(tmp_path / "county.xlsx").value
    np.testing.assert_allclose(again.movers_in, made.movers_in, rtol=1e-6)


def test_a_county_from_the_listed_downloads(service):
    files = downloads(service, ["24", "2425", "2480"])
    made, warnings = started("24", files)
    assert (made.regions.codes, warnings) == (("2425", "2480"), [])
    assert made.regions.internal_risk is not None
    assert_as_the_county_alone(made)


@pytest.mark.parametrize(("regions", "expected"), [([], []), (["2480"], ["county.incomplete"])])
def test_files_without_every_municipality_give_the_county_alone(service, regions, expected):
    made, warnings = started("24", downloads(service, ["24", *regions]))
    assert (made.regions, warnings) == (None, expected)


def test_the_moves_to_other_counties_can_be_done_without(service):
    del service.tables["TAB4693"]
    made, warnings = started("24")
    assert (made.regions.codes, warnings) == (("2425", "2480"), ["county.no_border_moves"])


def history(regions, years=(2024,), **counts):
    """Each measure as a list by year, of a count for each region."""
    shape, labels = (len(years), len(regions), 1, 1, 1), {"years": years, "regions": regions}
    values = {name: np.reshape(given, shape).astype(float) for name, given in counts.items()}
    return History(measures={n: Observed(values=v, ages=(0,), **labels) for n, v in values.items()})


def test_moves_inside_are_the_municipalities_less_the_countys():
    county = history(("24",), population=[900], moves_in=[30], moves_out=[60])
    parts = history(("a", "b"), population=[300, 600], moves_in=[20, 40], moves_out=[60, 30])
    moves = with_municipalities(county, parts, {})[0].moves
    inside = dict(zip(moves.routes, moves.counts.values.ravel(), strict=True))
    assert inside == {("a", ""): 20, ("b", ""): 10, ("", "a"): 10, ("", "b"): 20}


def test_noise_is_shared_out_in_whole_persons():
    county = history(("24",), (2025,), population=[903], deaths=[3])
    parts = history(("a", "b"), (2025,), population=[300, 600], deaths=[0, 0])
    measures = with_municipalities(county, parts, {})[0].measures
    assert measures["population"].values.ravel().tolist() == [301, 602]
    assert measures["deaths"].values.sum() == 3


def test_counts_that_disagree_are_not_forced_to_sum():
    years = (2006, 2007)
    county = history(("03",), years, population=[800, 900], deaths=[8, 9])
    parts = history(("a", "b"), years, population=[[300, 600]] * 2, deaths=[[3, 9]] * 2)
    parts = replace(parts, measures={**parts.measures, "births": parts.measures["deaths"]})
    made, problems = with_municipalities(county, parts, {})
    assert made.measures["population"].years == (2007,)
    assert made.measures["deaths"].regions == ("03",)
    assert [problem.code for problem in problems if problem.severity == "warning"] == [
        "county.fewer_years",
        "county.undivided",
        "county.unused",
    ]
    assert all(problem.message(language) for problem in problems for language in LANGUAGES)


def test_a_large_county_keeps_as_many_years_as_fit():
    years, codes = tuple(range(2004, 2025)), tuple(map(str, range(49)))
    county = history(("14",), years, population=[49] * 21)
    parts = history(codes, years, population=np.ones((21, 49)))
    made, problems = with_municipalities(county, parts, {})
    assert made.measures["population"].years == tuple(range(2010, 2025))
    assert "latest 15 years" in problems[-1].message("en")


def test_when_fetching_fails_the_tables_to_download_are_listed(cli, service, tmp_path):
    service.faults = ["html"]
    call = cli("start", "Umeå", "-o", "umea.xlsx", "--lang", "en")
    assert (call.code, list(tmp_path.iterdir())) == (1, [])
    assert "web filter" in call.err
    assert call.out.count("https://www.statistikdatabasen.scb.se/") == 15
    assert "scbproj start 2480 FILE" in call.out
    assert cli("start", "Umeo", "-o", "umea.xlsx").out == ""
