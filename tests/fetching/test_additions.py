"""What `start` adds: sub-areas, dwellings, boundaries, SCB's projection and 1 November."""

import json
from dataclasses import replace

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.commands.estimate_assumptions import estimate
from scbproj.commands.follow_up_round import follow_up
from scbproj.commands.import_tables import import_tables
from scbproj.commands.roll_over_round import roll_over
from scbproj.commands.start_additions import Additions
from scbproj.commands.start_municipality import start
from scbproj.features.compute import compute
from scbproj.features.housing.completed_dwellings import with_completed
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.features.regions.region_data import Regions
from scbproj.formats.book import FileContent
from scbproj.importing.hints import Hint, Hints
from scbproj.importing.service import boundaries
from scbproj.importing.service.calls import SCB
from scbproj.importing.service.transport import Reply
from scbproj.model.age_groups import AgeGroup
from scbproj.model.history import History
from scbproj.problems import InputError
from scbproj.report.result_sheets import stamps_of
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import flat
from tests.fetching.test_start import FIRST_YEAR, LAST_YEAR, downloads
from tests.importing import country, database
from tests.municipal.making import observed

NAMES = {regso: name for _, regso, name in database.SUB_AREAS}
POPULATION = "region;ålder;kön;Folkmängd 2024;Folkmängd 2025\n" + "\n".join(
    f"0580;{age};{sex};500;505" for age in [*range(100), "100+"] for sex in ("män", "kvinnor")
)
ONE_YEAR = POPULATION.replace("Folkmängd 2024;", "").replace(";500;", ";")
COMPLETED = '"Färdigställda lägenheter i nybyggda hus efter region, hustyp och år"\n\n'


def hints(division="regso"):
    return Hints(sub_areas=Hint({"": division} if division else {}), first_year=FIRST_YEAR)


def started(code="2480", files=(), division="regso"):
    """The answer, and its problems by code."""
    answer = start(code, files, hints(division), last_year=LAST_YEAR)
    problems = [problem for _, found in answer.problems for problem in found]
    assert all(problem.message(language) for problem in problems for language in LANGUAGES)
    return answer, {problem.code: problem for problem in problems}


def warnings(problems):
    return [code for code, problem in problems.items() if problem.severity == "warning"]


def text_file(name, text):
    return FileContent(name, text.encode())


def test_a_name_gives_sub_areas_dwellings_boundaries_and_scbs_projection(cli, service, tmp_path):
    words = ("--first-year", FIRST_YEAR, "--last-year", LAST_YEAR, "--lang", "en")
    call = cli("start", "Umeå", "-o", "umea.xlsx", "--sub-areas", "regso", *words)
    assert (call.code, call.err) == (0, "")
    assert "lack earlier years: Norra landsbygden" in call.out
    assert "--map umea.geojson" in call.out
    assert len(json.loads((tmp_path / "umea.geojson").read_bytes())["features"]) == 4
    assert set(service.methods) == {"GET"}

    made = read_assumptions(tmp_path / "umea.xlsx")
    assert made.regions.names == NAMES
    assert len(made.housing.existing) == 4
    built = {(row.year, row.type): row.number for row in made.housing.rows}
    assert built[2024, "House"] == country.total("2480", "population", 2024) // 1000
    assert {year for year, _ in built} == set(range(2006, 2026))
    expected = country.total("2480", "population", 2023) * database.AREA_GROWTH**2
    assert made.outside_forecasts["SCB 2024"].figures["population"][2025] == pytest.approx(expected)
    assert made.november is not None

    # The redrawn areas' earlier years were filled in, and must not pass as observed.
    years = {code: [*made.past.regions[code, AgeGroup(0)]] for code in NAMES}
    assert (years["2480R001"][0], years["2480R003"][0]) == (FIRST_YEAR, 2024)

    results = compute(made)
    assert not [problem for problem in results.problems if problem.severity == "warning"]
    assert "graduated" in " ".join(stamps_of(results, "en"))
    students = results.regional.outcome.population[..., 20:25].sum(axis=(2, 3, 4))
    shares = students[:, 0] / students.sum(axis=1)
    assert shares[-1] == pytest.approx(shares[0], rel=0.03)

    assert warnings(started(files=[tmp_path / "umea.xlsx"])[1]) == []
    again = estimate(tmp_path / "umea.xlsx")
    again.write_workbook(tmp_path / "again.xlsx")
    np.testing.assert_allclose(again.value.regions.start, made.regions.start, atol=1e-3)
    assert list(read_assumptions(tmp_path / "again.xlsx").outside_forecasts) == ["SCB 2024"]


def test_the_additions_change_no_figure_of_the_whole(service):
    answer, _ = started(division="deso")
    assert answer.value.regions.codes == tuple(deso for deso, _, _ in database.SUB_AREAS)
    history = import_tables(hints=hints(""), scb=["2480"]).value.history
    alone = compute(estimate(history, last_year=LAST_YEAR).value)
    np.testing.assert_allclose(compute(answer.value).outcome.population, alone.outcome.population)


def test_the_listed_downloads_give_the_same_and_nothing_is_fetched(service):
    fetched, _ = started()
    files = downloads(service, ["2480"], "2480", "regso")
    service.methods.clear()
    answer, problems = started(files=files)
    assert (service.methods, answer.boundaries, warnings(problems)) == ([], None, [])
    assert any("geodata.scb.se" in line for line in answer.summary if isinstance(line, str))
    np.testing.assert_allclose(answer.value.regions.start, fetched.value.regions.start)
    assert answer.value.housing.existing == fetched.value.housing.existing
    assert answer.value.housing.rows[-2:] == fetched.value.housing.rows[-2:]
    assert list(answer.value.outside_forecasts) == ["SCB 2024"]
    assert answer.value.november is not None


@pytest.mark.parametrize(
    ("table", "lost"),
    [
        ("TAB6638", {"existing"}),
        ("TAB2538", {"completed"}),
        ("TAB698", {"projection", "events"}),
        ("TAB694", {"events"}),
        ("TAB6471", {"october"}),
        ("", {"boundaries"}),
    ],
)
def test_a_fetch_that_fails_costs_its_own_part_only(service, table, lost):
    service.has_boundaries = bool(service.tables.pop(table, None))
    additions = Additions("2480", hints(), False, None)
    history = additions.added_to(History(measures={"population": observed({2025: [[1], [1]]})}))
    regions = Regions(codes=tuple(NAMES), start=np.ones((4, 1, 2, 101)))
    housing = additions.housing(
        flat(open_age=100, movers_in=1, move_out_risk=0.1, regions=regions), "en"
    )
    projection = (history.outside_forecasts or {}).get("SCB 2024")
    parts = {
        "existing": housing.existing,
        "completed": housing.rows,
        "projection": projection,
        "events": projection and "births" in projection.figures,
        "october": history.monthly,
        "boundaries": additions.boundaries(),
    }
    assert {name for name, part in parts.items() if not part} == lost
    (problem,) = (p for p in additions.problems if p.code == "start.left_out")
    assert (problem.severity, ".scb.se/" in problem.message("sv")) == ("note", True)


def test_the_forecast_is_made_without_sub_areas_that_cannot_be_fetched(service):
    service.table_faults["TAB6574/data"] = 9
    answer, problems = started()
    assert (answer.value.regions, answer.boundaries) == (None, None)
    assert warnings(problems) == ["start.left_out"]
    assert "FolkmDesoAldKon" in problems["start.left_out"].message("en")
    assert answer.value.housing.rows


def test_boundaries_are_asked_of_scbs_geodata_only_beside_scbs_tables(monkeypatch):
    asked = []

    def transport(method, address, body):
        asked.append(address)
        return Reply(200, b'{"features": []}')

    for address in (SCB, "http://127.0.0.1:1/api/v2"):
        monkeypatch.setenv("SCBPROJ_SCB_URL", address)
        with pytest.raises(InputError, match="no areas"):
            boundaries.fetch_boundaries("1780", "regso", transport)
    assert asked[0] == boundaries.boundaries_link("1780", "regso")
    assert asked[1].startswith("http://127.0.0.1:1/geoserver/")


def test_an_import_fetches_the_chosen_sub_areas_for_the_next_round(service, tmp_path):
    started()[0].write_workbook(tmp_path / "old.xlsx")
    service.tables = database.tables(2026)
    import_tables(hints=hints(), scb=["Umeå"]).write_workbook(tmp_path / "new.xlsx")
    assert follow_up(tmp_path / "old.xlsx", tmp_path / "new.xlsx").value.by_region
    rolled = roll_over(tmp_path / "old.xlsx", tmp_path / "new.xlsx").value
    np.testing.assert_allclose(rolled.regions.start, started()[0].value.regions.start, atol=1e-3)
    with pytest.raises(InputError, match="only for a municipality or a county"):
        import_tables(hints=hints(), scb=["00"])


def test_next_year_follows_up_the_sub_areas_and_scb_and_rolls_them_over(service, tmp_path):
    started()[0].write_workbook(tmp_path / "old.xlsx")
    service.tables = database.tables(2026)
    started()[0].write_workbook(tmp_path / "new.xlsx")
    answer = follow_up(tmp_path / "old.xlsx", tmp_path / "new.xlsx", language="en")
    assert np.abs(answer.value.by_region.difference.sum(axis=-1)).max() < 300
    assert "SCB 2024" in answer.summary[1]
    assert answer.sheets()
    answer = roll_over(tmp_path / "old.xlsx", tmp_path / "new.xlsx")
    rolled = answer.value
    built = {(row.year, row.type): row.expected for row in rolled.housing.rows}
    assert built[2026, "Småhus"] == country.total("2480", "population", 2026) // 1000
    assert "2026 har lagts till på bostadsplanen" in answer.summary[-1]
    assert (rolled.regions.names, list(rolled.outside_forecasts)) == (NAMES, ["SCB 2024"])
    assert rolled.regions.start.sum() == pytest.approx(rolled.start.sum(), abs=100)


@pytest.mark.parametrize(
    ("own", "added", "left"),
    [
        ([Building(2024, "Flat", 5), Building(2027, "Flat", 9)], [2025, 2026], []),
        ([Building(2025, "Flat", 5), Building(2026, "Flat", 9)], [], [2026]),
        ([Building(2025, "Flat", 5, area="North")], [], [2026]),
        ([Building(2025, "Lägenhet", 5)], [], [2026]),
    ],
)
def test_completed_dwellings_are_added_only_where_they_fit_the_old_plan(own, added, left):
    completed = [Building(year, "Flat", 100) for year in range(2020, 2027)]
    plan, problems = with_completed(Housing(tuple(own), ()), 2026, completed)
    assert plan.rows == (*own, *(Building(year, "Flat", 100) for year in added))
    assert [p.values["year"] for p in problems if p.severity == "warning"] == left
    assert all(problem.message(language) for problem in problems for language in LANGUAGES)


def test_sub_areas_that_are_counted_a_year_late_keep_their_shares(service):
    service.tables["TAB6574"] = database.tables(2024)["TAB6574"]
    answer, problems = started()
    assert warnings(problems) == ["regional.sub_areas_late"]
    np.testing.assert_allclose(answer.value.regions.start.sum(), answer.value.start.sum())


def test_the_title_is_the_name_where_the_files_have_only_the_code():
    answer, _ = started("0580", [text_file("TAB638.csv", POPULATION)], division="")
    assert answer.value.title == "Linköping"


@pytest.mark.parametrize(
    "text",
    [
        COMPLETED + "region,hustyp,2024,2025\n0580 Linköping,flerbostadshus,10,20\n"
        "0580 Linköping,småhus,1,2\n1980 Västerås,småhus,7,7",
        "Region,Hustyp,BO0101A5 2024,BO0101A5 2025\n580,SMÅHUS,1,2\n580,FLERBO,10,20",
    ],
)
def test_completed_dwellings_are_read_from_a_download(text):
    files = [text_file("TAB638.csv", POPULATION), text_file("built.csv", text)]
    rows = started("0580", files, division="")[0].value.housing.rows
    assert {(row.year, row.type): row.number for row in rows} == {
        (2024, "Flerbostadshus"): 10,
        (2024, "Småhus"): 1,
        (2025, "Flerbostadshus"): 20,
        (2025, "Småhus"): 2,
    }


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (COMPLETED + "region,hustyp,2025\n0580 Linköping,småhus,1", "start.completed_unclear"),
        (
            COMPLETED + "region,hustyp,2025\n1780,småhus,1\n1780,flerbostadshus,1",
            "start.completed_unclear",
        ),
        (
            COMPLETED + "hustyp,år,Antal\nsmåhus,2024,1\nsmåhus,2025,1\nflerbostadshus,2025,1",
            "start.completed_unclear",
        ),
        ("Region,Upplatelseform,00000864 2025\n0580R001_RegSO2025,1,9", "start.existing_unclear"),
    ],
)
def test_a_part_of_the_dwellings_is_not_taken_for_all(text, code):
    areas = POPULATION.replace("0580;", "0580R001_RegSO2025;")
    files = [("TAB638.csv", POPULATION), ("TAB6574.csv", areas), ("dwellings.csv", text)]
    with pytest.raises(InputError) as raised:
        started("0580", [text_file(*file) for file in files])
    assert raised.value.problems[0].code == code


def test_files_that_do_not_fit_the_choice_of_sub_areas_are_told_of():
    whole = text_file("TAB638.csv", POPULATION)
    areas = text_file("TAB6574.csv", POPULATION.replace("0580;", "0580R001_RegSO2025;"))
    assert "start.no_sub_areas" in started("0580", [whole, areas], "deso")[1]
    assert "start.sub_areas_not_chosen" in started("0580", [whole, areas], "")[1]
    with pytest.raises(InputError, match="only sub-areas"):
        started("0580", [areas])
    with pytest.raises(InputError, match="municipality or a county"):
        started("00")


def test_an_import_of_redrawn_areas_can_be_estimated(service):
    files = [f for f in downloads(service, [], "2480", "regso") if f.name.startswith("TAB6574")]
    made = estimate(import_tables(files, hints()).value.history, last_year=LAST_YEAR).value
    assert (made.regions.names, made.past.years[0]) == (NAMES, FIRST_YEAR)
    assert made.start.sum() == pytest.approx(country.total("2480", "population", 2025), abs=70)


def test_karlstads_recorded_tables_give_31_areas_beside_scbs_projection(shared_data):
    names = ("TAB6574_karlstad_2010_2025", "TAB6574_karlstad_areas_2025", "TAB698_karlstad")
    files = [shared_data / "recorded" / f"{name}.json" for name in (*names, "TAB2538_karlstad")]
    answer = start("1780", files, Hints(sub_areas=Hint({"": "regso"})))
    made = answer.value
    assert (made.first_year, len(made.regions.codes)) == (2026, 31)
    assert made.start.sum() == pytest.approx(99_007, abs=10)
    # TAB694 has the same projection in totals.
    assert made.outside_forecasts["SCB 2024"].figures["population"][2040] == pytest.approx(
        105_190, abs=1
    )
    assert "regional.one_count" in [p.code for _, found in answer.problems for p in found]
    students = compute(made).regional.outcome.population[..., 19:25].sum(axis=(2, 3, 4))
    shares = students / students.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(shares[-1], shares[0], rtol=0.02)


def test_the_additions_report_their_progress(service):
    calls = []
    history = History(measures={"population": observed({2025: [[1], [1]]})})
    Additions("2480", hints(), False, None).added_to(history, lambda *call: calls.append(call))
    assert calls == [(done, 4) for done in range(5)]


@pytest.mark.parametrize(
    ("population", "year"), [(POPULATION, 2010), (ONE_YEAR, 2025)], ids=["too old", "no moves"]
)
def test_dwellings_that_the_plan_cannot_use_are_left_out_with_a_word(population, year):
    built = COMPLETED + f"region,hustyp,{year}\n0580,småhus,1\n0580,flerbostadshus,2"
    files = [text_file("TAB638.csv", population), text_file("built.csv", built)]
    answer, _ = started("0580", files, division="")
    assert compute(answer.value).given.housing is None
    assert "står inte på bostadsplanen" in answer.summary[-1]


def two_areas(persons, heading="Folkmängd 2025"):
    """The whole has 505 persons in each cell, and each of these areas has `persons`."""
    rows = [
        f"0580R00{area}_RegSO2025;{age};{sex};{persons}"
        for area in (1, 2)
        for age in [*range(100), "100+"]
        for sex in ("män", "kvinnor")
    ]
    areas = "\n".join([f"region;ålder;kön;{heading}", *rows])
    return [text_file("TAB638.csv", POPULATION), text_file("areas.csv", areas)]


def test_a_download_that_lacks_some_sub_areas_is_not_scaled_up_unsaid():
    assert "regions.start_gap_scaled" not in started("0580", two_areas(252))[1]
    assert "regions.start_gap_scaled" in started("0580", two_areas(245))[1]
    with pytest.raises(InputError, match="Include each region once"):
        started("0580", two_areas(200))


def test_a_question_about_the_sub_areas_table_can_be_answered():
    files = two_areas(252, heading="Folkmängd")
    with pytest.raises(InputError, match="--year"):
        started("0580", files)
    answered = replace(hints(), year=Hint({"areas.csv": 2025}))
    assert len(start("0580", files, answered).value.regions.codes) == 2


def test_scbs_projection_imported_alone_is_followed(shared_data):
    history = import_tables([shared_data / "recorded" / "TAB698_karlstad.json"]).value.history
    made = estimate(history, last_year=2040).value
    assert (made.title, made.first_year) == ("Karlstad", 2025)
    assert compute(made).outcome.population[-1].sum() == pytest.approx(105_190, abs=1)
