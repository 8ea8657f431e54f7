"""Fetching, against the local stand-in."""

import json
import subprocess
import sys
from dataclasses import replace
from urllib.parse import urlsplit

import numpy as np
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.importing.service.cache import Cache, cache_folder
from scbproj.importing.service.calls import service_address
from scbproj.importing.service.client import Client
from scbproj.importing.service.downloads import tables_to_download
from scbproj.importing.service.transport import Blocked, Reply
from scbproj.problems import InputError
from tests.importing import country, database
from tests.importing.database import Dimension, Table
from tests.importing.making import read, refused, total, warnings

RECENT = ("--first-year", 2023)
ABROAD = ("immigration", "emigration")
CODES = {"A": ["a", "b"], "B": ["x", "y", "z"], "C": ["1", "2", "3", "4"]}


@pytest.fixture
def cells(service):
    """Fetches a table that holds 0 … 23."""
    dimensions = {key: Dimension(key, {code: code for code in held}) for key, held in CODES.items()}
    service.tables["T"] = Table("T", dimensions, np.arange(24).reshape(2, 3, 4))

    def fetch(selection=CODES, faults=()):
        client = Client(service_address(), Cache(cache_folder()))
        metadata = client.metadata("T")
        service.faults += faults
        return client.table(metadata, selection).values.tolist()

    return fetch


def data_calls(service):
    return [(status, count) for path, status, count in service.log if path.endswith("/data")]


def test_24_cells_with_a_limit_of_10_and_a_429(service, cells, clock):
    service.most_cells = 10
    assert cells(faults=[None, 429]) == list(range(24))
    assert data_calls(service) == [(200, 6), (429, 0), (200, 6), (200, 6), (200, 6)]
    assert clock.pauses == [7]


@pytest.mark.parametrize("limit", [1, 5, 23])
def test_a_lower_limit_than_the_stated_one_is_found(service, cells, limit):
    service.true_most_cells = limit
    assert cells() == list(range(24))
    assert sum(count for _, count in data_calls(service)) == 24


def test_cells_are_placed_by_their_codes(cells):
    assert cells({"C": ["4", "1"], "A": ["b"], "B": ["z", "x"]}) == [23, 20, 15, 12]


def test_the_limit_on_calls_is_never_reached(service, cells, clock):
    service.most_cells, service.most_calls = 1, 5
    assert cells() == list(range(24))
    assert {status for _, status, _ in service.log} == {200}
    assert clock.now == 50  # 26 calls, five in each ten seconds


@pytest.mark.parametrize("fault", [500, 503, "hang up", "cut"])
def test_a_passing_fault_is_tried_again(cells, clock, fault):
    assert cells(faults=[fault, fault]) == list(range(24))
    assert clock.pauses == [1, 2]


@pytest.mark.parametrize(
    ("faults", "code"),
    [
        ([503] * 5, "service.down"),
        ([400], "service.refused"),
        (["html"], "service.filtered"),
        (["default"], "service.other_cells"),
    ],
)
def test_a_wrong_answer_is_an_error_and_is_not_kept(cells, faults, code):
    with pytest.raises(InputError) as raised:
        cells(faults=faults)
    assert raised.value.problems[0].code == code
    assert raised.value.problems[0].message("sv")
    assert cells() == list(range(24))


def test_values_are_fetched_again_only_when_the_table_is_updated(service, cells):
    assert cells() == cells()
    assert len(data_calls(service)) == 1
    old = service.tables["T"]
    service.tables["T"] = replace(old, values=old.values + 1, updated="2026-03-01T07:00:00Z")
    assert cells() == list(range(1, 25))


@pytest.mark.parametrize("damage", ["{", "[]", '{"updated": "2026-02-24T07:00:00Z", "values": []}'])
def test_a_damaged_cache_is_fetched_anew(cells, damage):
    cells()
    for path in cache_folder().iterdir():
        path.write_text(damage)
    assert cells() == list(range(24))


def test_a_cache_that_cannot_be_written_is_done_without(cells, monkeypatch, file):
    monkeypatch.setenv("SCBPROJ_CACHE", str(file("a file, not a folder")))
    assert cells() == list(range(24))


def test_the_cache_serves_while_the_service_is_down(service, clock):
    before = read("--scb", "2425", *RECENT).history.measures["population"].values
    service.faults = [503] * 100
    found = read("--scb", "2425", *RECENT)
    np.testing.assert_equal(found.history.measures["population"].values, before)
    assert warnings(found) == ["service.cached"]
    assert len(service.faults) == 95
    assert refused("--scb", "2480", *RECENT).code == "service.down"


@pytest.mark.parametrize("address", ["", " ", "scb.example"])
def test_an_empty_or_wrong_address_is_refused(monkeypatch, address):
    monkeypatch.setenv("SCBPROJ_SCB_URL", address)
    with pytest.raises(InputError, match="SCBPROJ_SCB_URL"):
        service_address()


def test_a_municipality_across_the_change_of_tables(service):
    found = read("--scb", "umea")
    history = found.history
    assert (history.title, warnings(found)) == ("Umeå", [])
    for region, measures in (("2480", history.measures), ("00", history.reference)):
        for name, observed in measures.items():
            assert observed.years == tuple(range(2005, 2026))
            assert total(observed, 2024) == country.total(region, name, 2024)
            assert total(observed, 2025) == pytest.approx(country.total(region, name, 2025), abs=70)
    assert list(history.measures) == ["population", *country.FLOWS]
    assert list(history.reference) == ["population", *country.FLOWS[:4]]
    assert not found.balance.by_cohort[:-1].any()
    assert found.balance.by_cohort[-1].any()
    assert any("TAB5557" in source and "2026-02-24" in source for source in history.sources)


def test_the_published_assumptions(service):
    published = read("--scb", "2425", *RECENT).history.published
    assert published["death_rate"].values[0, 0, 0] == pytest.approx(
        country.death_rates(2026), abs=1e-6
    )
    assert published["fertility_rate"].values[14].sum() == pytest.approx(1.7, abs=1e-4)
    grown = 1.003 * country.total("00", "population", 2025)
    assert total(published["population"], 2026) == pytest.approx(grown, abs=2)
    for flow in ABROAD:
        assert total(published[flow], 2030) == pytest.approx(country.total("00", flow, 2025))


def test_the_country_comes_by_origin(service):
    found = read("--scb", "00", *RECENT)
    history = found.history
    assert not warnings(found)
    for name in ("population", "immigration", "emigration"):
        true = country.counts("00")[name][country.YEARS.index(2024)]
        held = history.measures[name].values[1, 0]
        assert held.sum(axis=(1, 2)).tolist() == true.sum(axis=(1, 2)).tolist()
    assert "moves_in" not in history.measures
    assert "immigration" in history.published


def test_a_service_without_the_new_tables_says_so(service):
    service.tables = database.tables(2024)
    found = read("--scb", "2425", *RECENT)
    assert warnings(found) == ["service.no_later_tables"]
    assert found.history.measures["population"].years == (2023, 2024)


@pytest.mark.parametrize("is_swapped", [True, False])
def test_the_deaths_by_year_end_age_are_found_under_either_id(service, is_swapped):
    wanted = service.tables["TAB6757"] = service.tables.pop("TAB6756")
    if is_swapped:
        label = "Döda efter region, ålder (uppnådd under året) och kön"
        service.tables["TAB6756"] = replace(wanted, label=label, values=2 * wanted.values)
    found = read("--scb", "2480", *RECENT)
    assert not warnings(found)
    true = country.total("2480", "deaths", 2025)
    assert total(found.history.measures["deaths"], 2025) == pytest.approx(true, abs=70)


@pytest.mark.parametrize("call", ["TAB638/metadata", "TAB5557/metadata", "TAB5557/data"])
def test_a_passing_denial_of_a_table_loses_no_year(service, call):
    """The stand-in repeats an error to the same address, so each try must have a new one."""
    service.table_faults[call] = 8
    found = read("--scb", "2425", *RECENT)
    assert (found.history.measures["population"].years, warnings(found)) == ((2023, 2024, 2025), [])


@pytest.mark.parametrize("call", ["TAB5557/metadata", "TAB6640/metadata", "TAB5557/data"])
def test_a_table_that_is_denied_every_time_gives_no_history_to_2024(service, call):
    service.table_faults[call] = 9
    problem = refused("--scb", "2425", *RECENT)
    assert (problem.code, problem.place.file) == ("service.missing", call.split("/")[0])
    assert read("--scb", "2425", *RECENT).history.measures["population"].years[-1] == 2025


def test_a_404_does_not_spoil_the_cache(service):
    read("--scb", "2425", *RECENT)
    del service.tables["TAB5557"]
    assert refused("--scb", "2425", *RECENT).code == "service.missing"
    service.faults = [503] * 100
    assert read("--scb", "2425", *RECENT).history.measures["population"].years[-1] == 2025


@pytest.mark.parametrize(
    ("codes", "method"),
    [
        (["100+", "ÄNKL", "a&b"], "GET"),
        (["1,2", "3"], "POST"),
        (["x" * 1100, "y" * 1100], "GET"),
        (["x" * 2100], "POST"),
    ],
)
def test_a_query_is_posted_only_if_an_address_cannot_hold_it(service, codes, method):
    dimension = Dimension("A", {code: code for code in codes})
    service.tables["T"] = Table("T", {"A": dimension}, np.arange(len(codes)))
    client = Client(service_address(), Cache(cache_folder()))
    table = client.table(client.metadata("T"), {"A": codes})
    assert (table.values.tolist(), service.methods[-1]) == (list(range(len(codes))), method)


def test_a_call_that_the_browser_blocks_fails_at_once(service, clock):
    def blocked(method, address, body):
        raise Blocked

    with pytest.raises(InputError) as raised:
        Client(service_address(), Cache(cache_folder()), blocked)
    assert (raised.value.problems[0].code, clock.pauses) == ("service.blocked_browser", [])


def test_a_browser_is_patient_once_it_has_got_through(service, clock):
    """It sees no `Retry-After`, and a fault without the service's headers looks like a block."""
    faults = []

    def by_browser(method, address, body):
        if faults and faults.pop() == "blocked":
            raise Blocked
        status, document = service.answer(urlsplit(address).path, [])
        return Reply(status, json.dumps(document).encode())

    client = Client(service_address(), Cache(cache_folder()), by_browser)
    faults += ["blocked", "blocked"]
    assert client.metadata("TAB638").label.startswith("Folkmängden")
    assert clock.pauses == [1, 2]


def test_a_transport_of_ones_own_needs_no_sockets():
    code = "import sys, scbproj.importing.service.fetching; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert not {b"ssl", b"urllib.request", b"truststore"} & set(loaded.stdout.split())


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_tables_to_download_are_those_that_are_fetched(service, language):
    read("--scb", "2425", *RECENT)
    fetched = {path.split("/")[-2] for path, _, _ in service.log if path.endswith("/data")}
    downloads = tables_to_download("2425", language)
    optional = {"TAB2538", "TAB698", "TAB5444", "TAB6471"}
    assert {download.table for download in downloads} - optional == fetched - {"TAB5974"}
    assert downloads[0].link.endswith("/START__BE__BE0101__BE0101A/BefolkningNy/")
    assert "2425" in downloads[0].choices[0]


def test_a_wrong_name_gets_a_suggestion(service):
    assert "2480 Umeå" in refused("--scb", "Umeo").message()
    assert refused("--scb", "9999").code == "service.no_region"


@pytest.mark.parametrize("change", ["reused", "other contents"])
def test_a_table_that_is_not_as_expected(service, change):
    old = service.tables.pop("TAB1212")
    if change == "reused":
        service.tables["TAB1212"] = replace(old, label="Skördar efter gröda")
    else:
        service.tables["TAB1212"] = replace(service.tables["TAB959"], label=old.label)
    problem = refused("--scb", "2425", *RECENT)
    assert (problem.code, problem.place.file) == ("service.unexpected", "TAB1212")


def test_the_projected_population_can_be_done_without(service):
    del service.tables["TAB5974"]
    found = read("--scb", "2425", *RECENT)
    assert warnings(found) == ["service.without"]
    assert set(found.history.published) == {"fertility_rate", "death_rate", *ABROAD}


def test_a_whole_table_as_a_file_reads_like_the_fetched_one(service, file):
    """With every grouping of age, and totals of age, sex and marital status."""
    _, document = service.answer(
        "/api/v2/tables/TAB5557/data",
        [
            {"variableCode": key, "valueCodes": list(held.labels)}
            for key, held in service.tables["TAB5557"].dimensions.items()
        ],
    )
    found = read(file(json.dumps(document), "TAB5557.json"), area="2480")
    fetched = read("--scb", "2480", "--first-year", 2025).history.measures["population"]
    assert not warnings(found)
    np.testing.assert_equal(found.history.measures["population"].values, fetched.values)
