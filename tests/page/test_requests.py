"""The page's requests, answered in this process. `driven/` has the same through a browser."""

import subprocess
import sys
import zipfile
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest

from scbproj.browser.serialising import chart_json
from scbproj.commands.loading import load_history
from scbproj.document.chart_figures import figure
from scbproj.document.page import Chart, Column, Series


def test_every_part_of_a_run_becomes_json(ask, town):
    projection = {"file": town, "simulations": 1000}
    run = ask("run", projection=projection)
    assert [problem for problem in run.problems if problem["severity"] != "note"] == []
    kinds = set()
    for topic in run.value["topics"]:
        documents = ask("topic", projection=projection, topic=topic["value"]).value
        kinds |= {block["kind"] for document in documents for block in document["blocks"]}
    assert kinds >= {"lead", "numbers", "table", "charts", "pyramid"}


def test_stacked_thicknesses_become_each_intervals_limits():
    def series(name, value, look, in_legend=True):
        return Series(Column(name, [value]), look, 0, in_legend)

    stack = [
        series("floor", 100, "gap", False),
        series("below", 5, "band", False),
        series("80%", 20, "inner_band"),
        series("95%", 7, "band"),
        Series(Column("line", np.array([np.nan]))),
    ]
    chart = chart_json(figure(Chart("Fan", Column("Year", [2030]), stack), "en"), "en")
    limits = {b["name"]: b["lower"]["values"] + b["upper"]["values"] for b in chart["bands"]}
    assert limits == {"80%": [105, 125], "95%": [100, 132]}
    assert [each["column"]["values"] for each in chart["series"]] == [[None]]


def test_a_file_is_known_by_its_content(ask, town, tmp_path):
    office = openpyxl.Workbook()
    office.active.title = "Invandring"
    office.save(tmp_path / "office.xlsx")
    (tmp_path / "damaged.xlsx").write_bytes(town.read_bytes()[:5000])
    (tmp_path / "table.csv").write_text("år;antal\n2024;1", encoding="utf-8")
    [history] = ask("template", kind="history").files
    expected = {
        town: ["assumptions"],
        history: ["history"],
        tmp_path / "office.xlsx": ["table"],
        tmp_path / "table.csv": ["table"],
        tmp_path / "damaged.xlsx": ["assumptions"],  # so that `run` says what is wrong
    }
    assert {file: ask("identify", file=file).value["contents"] for file in expected} == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"open_age": 5}, "Highest age must be from 60 to 125."),
        ({"first_year": 2030, "last_year": 2020}, "Last year must be from 2030 to 2529."),
    ],
)
def test_a_number_out_of_range_is_refused(ask, arguments, message):
    reply = ask("template", "en", kind="national", **arguments)
    assert (reply.value, reply.files) == (None, [])
    assert [problem["message"] for problem in reply.problems] == [message]


def test_a_blocked_call_leads_to_the_tables_to_download(ask, monkeypatch):
    monkeypatch.setenv("SCBPROJ_SCB_URL", "http://127.0.0.1/never-called")

    def blocked(method, address, body):
        return SimpleNamespace(status=0)

    assert [p["is_unreachable"] for p in ask("start", area="Umeå", http=blocked).problems] == [True]
    assert "2480" in ask("table_links", area="Umeå").value["links"][0]["advice"]
    assert ask("table_links", area="Umeåå").value is None


def test_a_picture_is_not_taken_for_a_table(ask, tmp_path):
    picture = tmp_path / "karta.png"
    picture.write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    [problem] = ask("identify", "en", file=picture).problems
    assert problem["message"].startswith("karta.png is a picture.")


@pytest.mark.parametrize(
    ("refused", "usable"),
    [
        ({"last_year": 2150}, ["region", "scenario", "simulations"]),
        ({"scenario": "Borta"}, ["region", "simulations"]),
        ({"simulations": 0}, ["region", "scenario"]),
    ],
)
def test_only_the_option_that_is_refused_is_blamed(ask, town, refused, usable):
    projection = {"file": town, "scenario": "Ny fabrik", "region": "13", "simulations": 10}
    assert ask("usable_options", projection=projection | refused).value == usable


def test_a_new_scenario_is_set_against_the_last_versions_main_projection(ask, town):
    new = {"name": "Ny", "percents": {"fertility": 10}, "first_year": 2025, "full_year": 2025}
    [saved] = ask("keep_what_if", file=town, scenarios=[new]).files
    versions = {"before": town, "after": {"file": saved, "scenario": "Ny"}}
    sentence = ask("changes", "en", **versions).value["sentence"]
    assert "(+" in sentence
    assert "The scenario is new" in sentence
    assert ask("reasons", **versions).value["documents"]


def test_what_is_sent_on_does_not_name_the_scenario(ask, town):
    chosen = {"file": town, "scenario": "Ny fabrik", "region": "12"}
    [results] = ask("export", projection=chosen, kind="results").files
    assert results.name == "kommun-ny-fabrik-12-hamnen-resultat.xlsx"
    for projection in (chosen, {"file": results}):
        for kind in ("handout", "px"):
            [sent] = ask("export", projection=projection, kind=kind).files
            with zipfile.ZipFile(sent) as parts:
                inside = b"".join(map(parts.read, parts.namelist()))
            assert b"fabrik" not in sent.name.encode() + inside


def test_an_assumed_day_of_the_count_is_asked_about_and_can_be_changed(ask, tmp_path):
    table = tmp_path / "people.csv"
    rows = (f"2024,{age},{sex},{100 + age}" for age in range(101) for sex in ("male", "female"))
    table.write_text("\n".join(["year,age,sex,population", *rows]))
    assumed = ask("import_tables", "en", files=[table])
    [question] = [problem["question"] for problem in assumed.problems if problem["question"]]
    assert "--" not in str(assumed.value["documents"][0])
    answers = [[question["hint"], question["name"], "01-01"]]
    _, history = ask("import_tables", "en", files=[table], answers=answers).files  # CSV, workbook
    assert list(load_history(history).value.measures["population"].years) == [2023]


def test_the_page_starts_without_the_libraries_that_a_forecast_does_not_need():
    code = (
        "import sys; from scbproj.browser.dispatch import prepare; prepare(); print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    imported = set(done.stdout.split())
    assert "scbproj.model.engine" in imported
    assert imported & {"xlsxwriter", "numpy.random", "http.client", "chardet"} == set()
