"""A municipality's whole year, against the stand-in for SCB. The tests follow on one another."""

import csv
import json
import re
import subprocess
import sys
import zipfile
from contextlib import contextmanager

import numpy as np
import pytest

from scbproj.browser.constants import BOUNDARIES_ORIGIN, SCB_ORIGIN
from scbproj.commands.run_projection import run
from scbproj.commands.start_municipality import start
from scbproj.importing.service.downloads import tables_to_download
from tests.importing import database
from tests.page.driven.user import number
from tests.service import Service, serve


@contextmanager
def scb(page, last_year):
    """The page's calls to SCB are caught in the browser, and answered by the stand-in."""
    with serve(last_year) as address:

        def answer(route):
            url = route.request.url.replace(f"{SCB_ORIGIN}/api/v2", address)
            url = url.replace(BOUNDARIES_ORIGIN, address.removesuffix("/api/v2"))
            assert url.startswith("http://127.0.0.1"), url
            route.fulfill(response=route.fetch(url=url))

        for origin in (SCB_ORIGIN, BOUNDARIES_ORIGIN):
            page.context.route(f"{origin}/**", answer)
        yield address
        for origin in (SCB_ORIGIN, BOUNDARIES_ORIGIN):
            page.context.unroute(f"{origin}/**", answer)


def subareas_table(folder, last_year):
    path = folder / f"delomraden{last_year}.csv"
    command = [sys.executable, "-X", "utf8", "-m", "tests.importing.subareas", str(last_year)]
    path.write_bytes(subprocess.run(command, capture_output=True, check=True).stdout)
    return path


def csv_in(archive, name):
    with zipfile.ZipFile(archive) as files:
        return list(csv.DictReader(files.read(name).decode().splitlines()))


def test_where_scb_cannot_be_reached_the_tables_are_listed(user):
    user.inspect("home")
    user.field("Kommun eller län").fill("Umeå")
    user.press("Gör en prognos")
    assert "gick inte att hämta" in user.text()
    assert user.page.locator(".table-links a").count() >= 4
    user.inspect("start-blocked")


def test_a_municipality_by_name_gives_the_native_forecast(user, monkeypatch):
    with scb(user.page, 2024) as address:
        user.press("Gör en prognos")
        monkeypatch.setenv("SCBPROJ_SCB_URL", address)
        native = run(start("2480").value).value
    user.inspect("start-done")
    user.press("English")  # with SCB out of reach again
    assert "Overview" in user.text(".outcome")
    user.press("Svenska")
    saved = user.download("Spara")
    assert saved.name == "umeå-2025.xlsx"
    np.testing.assert_allclose(
        run(saved).value.outcome.population, native.outcome.population, rtol=1e-6, atol=1e-6
    )
    user.press("Visa prognosen")
    assert "Umeå" in user.text("h1")


def test_a_table_of_sub_areas_is_imported_and_shares_out_the_forecast(user):
    user.go("Start")
    user.drop(subareas_table(user.folder, 2024))
    assert user.text("h1") == "Läs in tabeller"
    user.inspect("import-form")
    user.press("Läs in")
    user.inspect("import-done")
    user.press("Dela upp på delområden")
    user.press("Dela upp")
    user.inspect("subareas-done")
    divided = run(user.download("Spara")).value
    assert divided.given.regions.labels == ("Norr", "Söder")
    undivided = run(user.folder / "umeå-2025.xlsx").value
    np.testing.assert_allclose(divided.outcome.population, undivided.outcome.population)


def test_next_spring_the_forecast_is_followed_up_rolled_over_and_compared(user):
    user.go("Läs in tabeller")
    user.field("Hämta från SCB (valfritt)").fill("2480")
    assert not user.field("delomraden2024.csv").is_checked()
    with scb(user.page, 2025):
        user.press("Läs in")
    user.press("Följ upp")
    user.choose("Förra prognosen", "umeå-2025-delområden.xlsx")
    user.press("Följ upp")
    assert "2025" in user.text(".done")
    user.inspect("followup-done")
    followed = csv_in(user.download("CSV i zip-fil"), "followup.csv")
    assert {row["year"] for row in followed} == {"2025"}

    user.go("Läs in tabeller")
    user.drop(subareas_table(user.folder, 2025))
    user.press("Läs in")
    user.press("Följ upp")
    user.press("Följ upp")
    user.press("Gör nästa omgång")
    fields = ("Historik med det nya året", "Delområdenas historik (valfritt)")
    histories = ["umeå-historik.xlsx", "delomraden2025-historik.xlsx"]
    assert [user.field(label).input_value() for label in fields] == histories
    user.press("Gör nästa omgång")
    user.inspect("rollover-done")
    for tab in ("Från förra omgången", "Om skattningen"):
        user.page.locator(".outcome").get_by_text(tab, exact=True).first.click()
        assert "scbproj r" not in user.text(".outcome")
    new = run(user.download("Spara")).value
    assert (new.given.first_year, new.given.regions.labels) == (2026, ("Norr", "Söder"))
    user.page.locator(".outcome").get_by_text("Översikt", exact=True).click()
    shown = re.search(r"ger arbetsboken ([\d\s]+)", user.text(".outcome"))[1]
    assert number(shown) == round(new.outcome.population[-1].sum())

    user.press("Jämför prognoser")
    user.press("Jämför")
    assert "Jämförelsen är klar" in user.text(".done")
    user.inspect("compare-done")


def test_two_histories_that_are_dropped_together_go_where_they_belong(user):
    user.go("Start")
    for name in ("delomraden2025-historik.xlsx", "umeå-historik.xlsx"):
        with user.page.expect_download() as download:
            user.page.locator(".files li", has_text=name).get_by_text("Spara", exact=True).click()
        download.value.save_as(user.folder / f"sparad-{name}")
    user.go("Gör nästa omgång")
    user.drop(*sorted(user.folder.glob("sparad-*"), reverse=True))
    assert user.field("Historik med det nya året").input_value() == "sparad-umeå-historik.xlsx"
    assert "sparad-delomraden" in user.field("Delområdenas historik (valfritt)").input_value()


def test_tables_are_added_to_an_import_that_warned_until_its_history_is_used(user):
    def ticked():
        return user.page.locator("form .wide .tick:has(:checked)").all_inner_texts()

    warned, more = user.folder / "framtid.csv", user.folder / "mer.csv"
    rows = [f"2099;{age};{sex};{100 + age}" for age in range(101) for sex in ("män", "kvinnor")]
    for table in (warned, more):
        table.write_text("\n".join(["år;ålder;kön;folkmängd 31 december", *rows]), encoding="utf-8")
    user.go("Läs in tabeller")
    with user.page.expect_file_chooser() as chooser:
        user.page.get_by_text("eller bläddra").click()
    chooser.value.set_files(warned)
    user.wait()
    assert ticked() == ["framtid.csv"]
    user.press("Läs in")
    assert "2099" in user.text(".outcome .warning")
    user.go("Start")
    user.drop(more)
    assert ticked() == ["framtid.csv", "mer.csv"]
    for name in ticked():
        user.field(name).uncheck()


@pytest.mark.parametrize(
    ("step", "button", "done"),
    [("Skatta antaganden", "Skatta", "Antagandena är klara"), ("Pröva metoden", "Pröva", "klart")],
)
def test_a_history_is_estimated_from_and_back_tested(user, step, button, done):
    user.go(step)
    user.choose("Historik", "umeå-historik.xlsx")
    if button == "Pröva":
        user.field("År att utgå från (valfritt)").fill("2022")
    user.press(button)
    assert done in user.text(".done")
    user.inspect(f"{button}-done")


def test_a_table_that_does_not_say_what_it_holds_is_asked_about(user):
    table = user.folder / "tabell.csv"
    rows = (f"2024;{age};{sex};{100 + age}" for age in range(101) for sex in ("män", "kvinnor"))
    table.write_text("\n".join(["år;ålder;kön;värde", *rows]), encoding="utf-8")
    user.go("Läs in tabeller")
    user.drop(table)
    user.press("Läs in")
    assert "--" not in user.text(".questions")
    user.inspect("import-question")
    user.page.locator(".question select").select_option("population")
    user.press("Fortsätt")
    assert "Historiken är klar" in user.text(".done")
    population = csv_in(user.download("CSV i zip-fil"), "population.csv")
    assert sum(float(row["value"]) for row in population) == 2 * 101 * 150
    user.go("Start")
    user.page.get_by_text("Tomma mallar och övningsfiler").click()
    user.inspect("home-with-files")
    assert user.download("Ladda ned mallen").name == "mall-kommun.xlsx"


def test_the_listed_tables_do_in_place_of_fetching(user):
    service, paths = Service(database.tables(2025), most_cells=10**7), []
    for download in tables_to_download("2425", "sv"):
        dimensions = service.tables[download.table].dimensions
        codes = {key: list(dimension.labels) for key, dimension in dimensions.items()}
        codes["Tid"] = [year for year in codes["Tid"] if 2020 <= int(year[:4]) <= 2045]
        if "Region" in codes:
            codes["Region"] = [code for code in codes["Region"] if code in ("00", "2425")]
        selection = [{"variableCode": key, "valueCodes": value} for key, value in codes.items()]
        _, table = service.answer(f"/api/v2/tables/{download.table}/data", selection)
        paths.append(user.folder / f"{download.table}.json")
        paths[-1].write_text(json.dumps(table))
    user.go("Börja från SCB")
    user.field("Kommun eller län").fill("Dorotea")
    user.drop(*paths)
    user.press("Gör en prognos")
    assert "dorotea-2026.xlsx" in user.text(".outcome")


def test_scbs_sub_areas_come_with_their_map(user):
    user.go("Start")
    user.field("Kommun eller län").fill("Umeå")
    user.field("Delområden (valfritt)").select_option("regso")
    with scb(user.page, 2024):
        user.press("Gör en prognos")
    user.inspect("start-with-sub-areas")
    user.press("Visa prognosen")
    assert "Campus" in user.field("Område").inner_text()
    assert user.page.locator("nav a[href='#forecast/map']").count()


def test_scbs_sub_areas_are_fetched_again_for_the_next_round(user):
    user.go("Läs in tabeller")
    user.field("Hämta från SCB (valfritt)").fill("Umeå")
    user.field("Delområden (valfritt)").select_option("regso")
    with scb(user.page, 2025):
        user.press("Läs in")
    user.press("Följ upp")
    user.choose("Förra prognosen", "umeå-2025-2.xlsx")
    user.press("Följ upp")
    assert "Uppföljning områden" in user.text(".outcome")
    user.press("Gör nästa omgång")
    user.choose("Delområdenas historik (valfritt)", "Ingen fil")  # it has the earlier areas'
    user.press("Gör nästa omgång")
    assert "inte delad i områden" not in user.text(".outcome")
    user.press("Visa prognosen")
    assert "Campus" in user.field("Område").inner_text()
    assert user.page.locator("nav a[href='#forecast/map']").count()
