"""What goes wrong in a year's use, and the ways on. The tests follow on one another."""

import io
import re

import openpyxl
import pytest

from scbproj.commands.run_projection import run
from tests.page.driven.conftest import PAGE
from tools.page.chromium import LAPTOP, drop, save_as_excel_does

# Stands in for a slow machine: the worker gets no request until the test lets it.
_HOLD = """() => {
    const send = Worker.prototype.postMessage, held = [];
    Worker.prototype.postMessage = function (message) { held.push([this, message]) };
    window.release = () => {
        Worker.prototype.postMessage = send;
        for (const [worker, message] of held) send.call(worker, message);
    };
}"""
_COUNT_PRINTED = """() => addEventListener("beforeprint", () => {
    window.printedRows = document.querySelector(".print-only tbody").rows.length;
})"""


def focused(user):
    return user.page.evaluate("document.activeElement.tagName")


def chosen(user):
    return [user.field(label).input_value() for label in ("Scenario", "Område")]


@pytest.fixture(scope="module")
def workbook(user, town):
    path = user.folder / town.name
    path.write_bytes(town.read_bytes())
    return path


def test_the_guide_is_in_the_page(user):
    user.go("Kommunens år")
    assert "Lägg in bostadsplanen" in user.text(".guide")
    assert "scbproj rollover" not in user.text(".guide")
    user.inspect("guide")
    user.press("English")
    assert "Enter the housing plan" in user.text(".guide")
    user.press("Svenska")


def test_the_narrow_menu_closes_on_escape(user):
    user.page.set_viewport_size({"width": 600, "height": 600})
    user.press("Meny")
    user.page.keyboard.press("Escape")
    assert user.button("Meny").get_attribute("aria-expanded") == "false"
    user.page.set_viewport_size(LAPTOP)


def test_each_file_that_is_not_opened_is_told_of(user, workbook):
    picture, huge, second = (user.folder / name for name in ("a.png", "b.xlsx", "andra.xlsx"))
    picture.write_bytes(user.page.screenshot())
    with huge.open("wb") as file:
        file.truncate(3 * 10**9)
    second.write_bytes(workbook.read_bytes())
    user.drop(picture, huge, workbook, second)
    huge.unlink()
    for words in ("a.png är en bild", "b.xlsx är för stor", "andra.xlsx öppnades inte"):
        assert words in user.text(".alerts")
    user.inspect("not-opened")
    user.press("English")
    for words in ("a.png is a picture", "b.xlsx is too large", "andra.xlsx was not opened"):
        assert words in user.text(".alerts")
    user.press("Close")
    user.press("Close")
    assert focused(user) != "BODY"
    user.press("Svenska")


def test_a_last_year_counts_when_the_field_is_left_and_a_refused_one_is_undone_alone(user):
    user.choose("Scenario", "Ny fabrik")
    user.choose("Område", "12 Hamnen")
    user.press("Fler val")
    user.field("Slutår").fill("2030")
    results = user.download("Resultat till Excel")
    assert run(results).value.given.last_year == 2030
    user.field("Slutår").fill("2150")
    user.press("Räkna om")
    assert "val som är gjorda på sidan" in user.text(".error")
    assert chosen(user) == ["Ny fabrik", "12"]
    user.inspect("refused-option")
    user.press("Ångra valet")
    assert focused(user) != "BODY"
    assert [*chosen(user), user.field("Slutår").input_value()] == ["Ny fabrik", "12", ""]
    assert user.page.locator(".drawing").count()


def test_with_options_chosen_a_fault_is_still_the_workbooks(user, workbook):
    user.field("Slutår").fill("2035")
    user.press("Räkna om")
    sound, book, faulty = workbook.read_bytes(), openpyxl.load_workbook(workbook), io.BytesIO()
    save_as_excel_does(workbook, sound[: len(sound) // 2])
    assert "den förra versionen visas" in user.text(".warning")
    user.wait()
    assert user.page.locator(".drawing").count()
    user.inspect("half-saved")

    book["Dödsrisk män"]["F12"] = "fel"
    book.save(faulty)
    save_as_excel_does(workbook, faulty.getvalue())
    assert "Arbetsboken har 1 fel" in user.text(".error")
    assert user.download("Ladda ned en markerad kopia").name == "kommun-markerad.xlsx"
    save_as_excel_does(workbook, sound)
    user.page.locator(".changed").wait_for()
    user.choose("Område", "Hela området")


def test_a_second_kept_scenario_joins_the_first(user):
    user.go("Tänk om")
    for name, years in (("Ett år", "1"), ("Tre år", "3")):
        user.field("Byggandet försenas").fill(years)
        user.wait()
        user.field("Scenariots namn").fill(name)
        user.button("Gör en kopia med scenariot").dblclick()
        user.wait()
    assert user.page.locator(".error").count() == 0
    user.inspect("delayed")
    copy = user.download("Spara")
    kept = run(copy).value.given.scenarios
    assert copy.name == "kommun-scenario.xlsx"
    assert [row.delay for name in ("Ett år", "Tre år") for row in kept.of(name)] == [1, 3]


def test_a_long_table_keeps_its_labels_and_is_printed_whole(user):
    user.go("Alla resultatblad")
    user.field("Blad").select_option("Åldersgrupper per område")
    user.page.set_viewport_size({"width": 900, "height": 680})
    table = user.page.locator(".table-scroll").first
    label = table.locator("tbody td").nth(1)
    before = label.bounding_box()["x"]
    assert table.evaluate("(frame) => { frame.scrollLeft = 9999; return frame.scrollLeft }") > 50
    user.wait()
    assert label.bounding_box()["x"] == pytest.approx(before, abs=1)
    user.page.set_viewport_size(LAPTOP)

    user.field("Blad").select_option("Skolåldrar")
    on_screen, whole = re.findall(r"\d+", user.text(".table-more"))
    user.page.evaluate(_COUNT_PRINTED)
    (user.folder / "school-ages.pdf").write_bytes(user.page.pdf(prefer_css_page_size=True))
    assert user.page.evaluate("printedRows") == int(whole) > int(on_screen) == len(user.rows())


def test_a_field_that_is_changed_while_a_step_runs_drops_its_result(user):
    user.go("Jämför prognoser")
    user.page.evaluate(_HOLD)
    user.button("Jämför").click()
    user.field("Jämför med").select_option("andra.xlsx")
    user.page.evaluate("release()")
    user.wait()
    assert "Ett fält ändrades" in user.text(".outcome")
    assert focused(user) != "BODY"
    user.press("Räkna om")
    assert "Jämförelsen är klar" in user.text(".done")


def test_a_finished_step_and_an_open_example_follow_the_language(user):
    swedish = user.text(".outcome .document h2")
    user.press("English")
    assert user.text(".outcome .document h2") != swedish
    assert "jämförelse.xlsx" in user.text(".made-file")
    user.go("Start")
    user.press("A town with sub-areas")
    user.choose("Scenario", "New factory")
    user.press("Svenska")
    assert user.text("h1").startswith("Exempelköping")
    assert chosen(user) == ["Ny fabrik", ""]


def test_cancelling_leaves_no_file_half_read(user, workbook):
    third = user.folder / "tredje.xlsx"
    third.write_bytes(workbook.read_bytes())
    user.go("Start")
    user.page.evaluate(_HOLD)
    drop(user.page, third)
    user.button("Avbryt").click()
    user.wait()
    assert "tredje" not in user.text(".files")


def test_a_preview_and_a_slow_start_are_told_of(user):
    frame = user.folder / "preview.html"
    frame.write_text(f'<iframe src="{PAGE.as_uri()}" width="1200" height="600"></iframe>')
    user.page.add_init_script("window.Worker = class { postMessage() {} terminate() {} }")
    user.page.on("dialog", lambda dialog: dialog.accept())
    user.page.clock.install()
    user.page.goto(frame.as_uri())
    alerts = user.page.frame_locator("iframe").locator(".alerts")
    assert "OneDrive" in alerts.inner_text()
    assert "Edge" not in alerts.inner_text()
    user.page.clock.fast_forward(21_000)
    alerts.get_by_text("Starten tar ovanligt lång tid").wait_for()
