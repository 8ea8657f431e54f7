"""An open workbook. The tests follow on one another."""

import csv
import io
import zipfile
from itertools import chain, cycle

import numpy as np
import openpyxl
import pytest

from scbproj.commands.run_projection import run
from scbproj.formats.tidy_files import write_csv
from scbproj.model.indicators import total
from tests.page.driven.user import number
from tools.page.chromium import save_as_excel_does

MARKUP = '<img src=x onerror="throw 1">{a|b}'


@pytest.fixture(scope="module")
def workbook(user, town):
    path = user.folder / town.name
    path.write_bytes(town.read_bytes())
    user.drop(path)
    user.page.locator(".drawing svg").first.wait_for()
    return path


def save(user, path, change):
    book, content = openpyxl.load_workbook(path), io.BytesIO()
    change(book)
    book.save(content)
    save_as_excel_does(path, content.getvalue())


def replace_cell(sheet, old, new):
    next(cell for row in sheet.iter_rows() for cell in row if cell.value == old).value = new


def first_chart_figures(user):
    """The last year's row of the figures behind the first chart."""
    button = user.page.get_by_role("button", name="Siffror").first
    button.click()
    last = user.rows("figure table")[-1]
    button.click()
    return [number(text) for text in last]


def last_population(results):
    return round(total(results.outcome.population)[-1])


def test_the_chart_shows_the_native_figures(user, workbook):
    native = run(workbook).value
    fabrik = run(workbook, scenario="Ny fabrik").value
    assert first_chart_figures(user) == [2039, last_population(native), last_population(fabrik)]
    user.page.locator(".drawing").first.hover()
    assert "Huvudalternativ" in user.text(".tooltip")


def test_every_part_is_drawn(user, workbook):
    user.field("Visa osäkerhet").check()
    user.wait()
    links = user.page.locator("nav a[href^='#forecast']")
    for name in links.all_inner_texts():
        user.go(name)
        assert user.page.locator("main .document").count(), name
        user.inspect(name)
    user.go("Alla resultatblad")
    for name in user.field("Blad").locator("option").all_inner_texts():
        user.field("Blad").select_option(name)
        assert user.page.locator("main table, main figure").count(), name


def test_the_pyramid_follows_its_year_slider(user, workbook):
    user.go("Åldersgrupper")
    user.field("År").fill("3")
    user.page.get_by_role("button", name="Siffror").first.click()
    native = run(workbook).value.outcome.population[3].sum(axis=0)[:, :5].sum(axis=1)
    assert [number(text) for text in user.rows("figure table")[0][1:3]] == list(native.round())


def test_every_figure_agrees_with_the_native_run(user, workbook, tmp_path):
    user.go("Ladda ned")
    archive = zipfile.ZipFile(user.download("CSV i zip-fil"))
    tables = run(workbook, simulations=1000).tables()
    assert sorted(archive.namelist()) == sorted(f"{name}.csv" for name in tables)
    for name, table in tables.items():
        write_csv(tmp_path / "native.csv", table)
        native = csv.reader((tmp_path / "native.csv").read_text("utf-8").splitlines())
        paged = csv.reader(archive.read(f"{name}.csv").decode().splitlines())
        cells = zip(chain(*paged), chain(*native), strict=True)
        differing = np.array([pair for pair in cells if pair[0] != pair[1]], dtype=float)
        np.testing.assert_allclose(*differing.reshape(-1, 2).T, rtol=1e-9, atol=1e-9, err_msg=name)
    user.field("Visa osäkerhet").uncheck()
    user.wait()


def test_the_results_workbook_runs_again_to_the_same_figures(user, workbook):
    results = user.download("Resultat till Excel")
    assert results.name == "kommun-resultat.xlsx"
    assert last_population(run(results).value) == last_population(run(workbook).value)


@pytest.mark.parametrize(
    ("button", "name", "part"),
    [
        ("Word-dokument", "kommun-rapport.docx", "word/document.xml"),
        ("Kort Excel-arbetsbok", "exempelköpings-kommun-att-skicka.xlsx", "xl/workbook.xml"),
        ("PC-Axis i zip-fil", "exempelköpings-kommun-px.zip", "population.px"),
    ],
)
def test_what_is_handed_over_is_downloaded(user, workbook, button, name, part):
    user.go("Ladda ned")
    path = user.download(button)
    assert path.name == name
    assert zipfile.ZipFile(path).read(part)


def test_a_scenario_and_an_area_can_be_chosen(user, workbook):
    user.go("Sammanfattning")
    read_at = user.text(".file-state")
    user.choose("Scenario", "Ny fabrik")
    assert user.text(".file-state") == read_at
    user.field("Område").select_option("13")
    user.wait()
    native = run(workbook, scenario="Ny fabrik", region="13").value
    assert first_chart_figures(user)[1] == last_population(native)
    user.go("Tänk om")
    assert "”Ny fabrik” ingår inte" in user.text(".what-if")
    user.choose("Scenario", "Huvudalternativ")
    user.choose("Område", "Hela området")


def test_every_option_is_changed_on_every_view(user, workbook):
    """One view turns the options on, one by one, and the next turns them off."""
    user.press("Fler val")

    def typed(label, text):
        user.field(label).fill(text)
        user.field(label).press("Enter")

    changes = [
        lambda on: typed("Slutår", "2027" if on else "2028"),
        lambda on: user.field("Scenario").select_option(index=int(on)),
        lambda on: typed("Antal simuleringar", "20" if on else ""),
        lambda on: user.field("Område").select_option("13" if on else ""),
    ]
    links = user.page.locator("nav a[href^='#forecast']")
    views = [*links.evaluate_all("links => links.map((link) => link.hash)"), "#forecast/printout"]
    for view, on in zip(views, cycle([True, False])):
        user.page.evaluate("(view) => { location.hash = view }", view)
        for change in changes:
            change(on)
            user.wait()
            assert user.page.locator(".error").count() == 0, view
            assert user.page.locator("main .document").count(), view
    for change in reversed(changes):
        change(False)
    typed("Slutår", "")
    user.press("Fler val")


def test_a_slider_works_by_keyboard_and_its_answer_is_kept(user, workbook):
    user.go("Tänk om")
    user.field("Fruktsamhet").focus()
    for _ in range(12):
        user.page.keyboard.press("ArrowRight")
    user.wait()
    shown = number(user.rows()[0][2])
    user.field("Scenariots namn").fill(MARKUP)
    user.press("Gör en kopia med scenariot")
    user.inspect("what-if")
    kept = run(user.download("Spara"), scenario=MARKUP).value
    assert [row.factor for row in kept.given.scenarios.of(MARKUP)] == [1.12]
    assert shown == last_population(kept) > last_population(run(workbook).value)
    user.field("Fruktsamhet").fill("-20")
    user.wait()
    assert user.page.locator(".made-file").count() == 0


def test_a_save_is_followed_and_the_users_text_stays_text(user, workbook):
    user.go("Sammanfattning")
    before = last_population(run(workbook).value)

    def change(book):
        replace_cell(book["Scenarier"], 1.6, 1.9)
        replace_cell(book["Scenarier"], "Ny fabrik", MARKUP)

    save(user, workbook, change)
    user.page.locator(".changed").wait_for()
    user.wait()
    after = last_population(run(workbook).value)
    assert f"(+{after - before})" in user.text(".changed")
    assert first_chart_figures(user)[1] == after
    user.page.locator(".drawing").first.hover()
    assert MARKUP in user.text(".tooltip")
    assert user.page.locator("img").count() == 0
    user.press("Vad ändrades?")
    assert "Före: kommun.xlsx" in user.text(".changed")
    user.inspect("changed")


def test_two_files_with_one_name_are_kept_apart(user, workbook, town):
    user.go("Jämför prognoser")
    user.drop(town, workbook)
    chosen = [user.field(label).input_value() for label in ("Utgå från", "Jämför med")]
    assert chosen == ["kommun-2.xlsx", "kommun.xlsx"]
    user.go("Sammanfattning")


def test_a_steps_result_goes_when_its_file_is_saved(user, workbook):
    user.go("Jämför prognoser")
    user.press("Jämför")
    assert user.page.locator(".outcome .drawing").count()
    save(user, workbook, lambda book: replace_cell(book["Scenarier"], 1.9, 1.8))
    assert "kommun.xlsx har ändrats" in user.text(".outcome .warning")
    assert user.page.locator(".outcome .drawing").count() == 0
    user.press("Räkna om")
    assert "Jämförelsen är klar" in user.text(".done")
    user.go("Sammanfattning")


def test_a_refused_workbook_shows_its_cells_and_recovers(user, workbook):
    sound = workbook.read_bytes()
    save(user, workbook, lambda book: book["Dödsrisk män"].__setitem__("F12", "fel"))
    user.page.locator(".error .problems").wait_for()
    assert user.text(".error .place").split() == ["Dödsrisk", "män", "F12"]
    assert user.page.locator(".drawing").count() == 0
    user.inspect("refused")
    marked = openpyxl.load_workbook(user.download("Ladda ned en markerad kopia"))
    assert marked["Dödsrisk män"]["F12"].comment

    save_as_excel_does(workbook, sound)
    user.page.locator(".drawing svg").first.wait_for()


def test_a_renamed_scenario_is_not_called_a_fault_in_the_workbook(user, workbook):
    user.choose("Scenario", MARKUP)
    save(user, workbook, lambda book: replace_cell(book["Scenarier"], MARKUP, "Fabrik"))
    assert "val som är gjorda på sidan" in user.text(".error")
    assert "markerad" not in user.text(".error")
    user.press("Ångra valet")
    assert user.page.locator(".drawing").count()


def test_warnings_stay_in_sight(user, workbook):
    save(user, workbook, lambda book: replace_cell(book["Scenarier"], "Motivering", "Färg"))
    user.page.locator(".warning").wait_for()
    user.go("Tänk om")
    assert "Färg" in user.text(".warning")
    user.press("English")
    assert "1 warning" in user.text(".warning")
    user.go("Summary")
    user.inspect("english-with-warning")


def test_the_forecast_prints(user, workbook):
    user.go("Download")
    user.press("Preview")
    content = user.page.pdf(prefer_css_page_size=True)
    (user.folder / "printout.pdf").write_bytes(content)
    assert content.count(b"/Type /Page\n") >= 3
    assert user.page.locator(".drawing svg").count() == user.page.locator(".drawing").count()
