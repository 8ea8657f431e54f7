"""What an estimate guessed, and what was typed after it, is never lost in silence."""

from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import scbproj
from scbproj.estimation.settings import Settings
from scbproj.features.housing.dwelling_types import modelled_types
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.history import History, Observed
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.history_workbook import history_pages


def counts(per_cell, years, regions=("",)):
    values = np.ones((len(years), len(regions), 1, 2, 91)) * np.reshape(per_cell, (-1, 1, 1, 1))
    return Observed(values=values, years=tuple(years), ages=tuple(range(91)), regions=regions)


def town(regions=("",), moves_in=5, moves_out=5):
    years = range(2020, 2025)
    births = counts(0, years, regions)
    births.values[..., 25:35] = 10
    flows = {"deaths": 1, "immigration": 1, "emigration": 1}
    flows |= {"moves_in": moves_in, "moves_out": moves_out}
    measures = {name: counts(persons, years, regions) for name, persons in flows.items()}
    measures |= {"population": counts(100, range(2019, 2025), regions), "births": births}
    return History(measures=measures, settings=Settings(last_year=2028))


def record(path):
    return str(list(openpyxl.load_workbook(path, read_only=True)["About the run"].values))


@pytest.fixture
def started(cli):
    """A workbook that carries its history, as one from `start` does, with the analyst's work."""
    history = town()
    estimated = scbproj.estimate(history)
    rows = [Building(year, "House", 10 if year < 2025 else 30) for year in range(2020, 2029)]
    edited = estimated.immigrants.copy()
    edited[-1, 0, 0, 30] += 7
    own = replace(
        estimated,
        immigrants=edited,
        housing=Housing(tuple(rows), modelled_types("en")),
        scenarios=Scenarios((Row(component="fertility", factor=0.9),)),
    )

    def save(settings):
        pages = history_pages(replace(history, settings=settings), "en")
        write_pages("start.xlsx", [*assumption_sheets(own, "en"), *pages], "en")
        return own

    return save


def test_a_setting_changed_after_the_estimate_is_a_warning_until_it_is_estimated(cli, started):
    started(Settings(last_year=2028))
    assert "after the estimate" not in cli("run", "start.xlsx").err
    started(Settings(last_year=2028, migration_years=2))
    assert cli("run", "start.xlsx").err.count("changed after the estimate") == 1
    assert cli("estimate", "start.xlsx", "-o", "again.xlsx").code == 0
    assert "after the estimate" not in cli("run", "again.xlsx").err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_estimating_anew_keeps_the_analysts_sheets_and_lists_what_it_replaces(cli, started):
    own = started(Settings(last_year=2028, migration_years=2))
    call = cli("estimate", "start.xlsx", "-o", "again.xlsx")
    assert "1 hand-edited cell was replaced" in call.out
    again = scbproj.read("again.xlsx")
    assert (again.housing, again.scenarios) == (own.housing, own.scenarios)
    assert again.basis.base_years["migration"] == (2023, 2024)
    assert scbproj.import_tables("again.xlsx").settings.migration_years == 2


def test_a_run_repeats_the_estimates_guess_until_its_row_is_deleted(cli):
    history = town(("A", "B"), moves_in=[6, 4.1], moves_out=5)  # 1% more arrive than leave
    scbproj.write(history, "history.xlsx", language="en")
    said = cli("estimate", "history.xlsx", "-o", "a.xlsx").err
    [guess] = [line.strip() for line in said.splitlines() if "all but balance" in line]
    assert guess in cli("run", "a.xlsx", "-o", "results.xlsx").err
    assert "From the estimate" in record("results.xlsx")

    book = openpyxl.load_workbook("a.xlsx")
    del book["Estimate warnings"]
    book.save("a.xlsx")
    assert guess not in cli("run", "a.xlsx").err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_assumptions_changed_in_python_are_not_recorded_as_the_file(cli):
    cli("example", "in.xlsx", "--kind", "regions", "--lang", "en")
    read = scbproj.read("in.xlsx", last_year=2006)
    checksum = read.provenance.sha256
    scbproj.write(scbproj.project(read, region=1), "same.xlsx")
    scbproj.write(scbproj.project(replace(read, fertility=0.9 * read.fertility)), "fewer.xlsx")
    assert checksum in record("same.xlsx")
    assert checksum not in record("fewer.xlsx")
    assert "then changed in Python" in record("fewer.xlsx")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("change", "is_the_file"),
    [({}, True), ({"scenarios": None}, False), ({"last_year": 2005}, False)],
)
def test_a_change_to_any_field_counts_and_a_copy_does_not(cli, change, is_the_file):
    cli("example", "in.xlsx", "--kind", "regions", "--lang", "en")
    read = scbproj.read("in.xlsx", last_year=2006)
    scbproj.write(scbproj.project(replace(read, **change)), "out.xlsx")
    assert (read.provenance.sha256 in record("out.xlsx")) is is_the_file


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_compares_two_projections_by_cause():
    base = scbproj.estimate(town(), 2025)
    more = replace(base, immigrants=base.immigrants + (np.arange(92) == 70) * 50)
    causes = scbproj.compare(scbproj.project(base), scbproj.project(more))
    by_cause = causes.groupby("component").value.sum()
    assert by_cause.pop("immigration") == pytest.approx(100)  # 50 of each sex
    assert not by_cause.any()
