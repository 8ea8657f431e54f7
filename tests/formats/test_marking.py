import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

from scbproj.formats.book import open_book
from scbproj.problems import Place, error
from scbproj.storage.marked_copy import write_marked
from tests.formats.making import SHEET, rewrite, saved_by_libreoffice, with_rows
from tests.formats.workbooks import ARRIVING, DEATHS, START, figures, saved

RED, YELLOW = "FFFFB9BD", "FFFFE78F"
FAULTS = [(DEATHS, "C12", None), (DEATHS, "C13", None), (ARRIVING, "B5", "<b>&_x000A_")]
DOUBT = [("Pyramid", "A3", "Andel pojkar"), ("Pyramid", "B3", 0.6)]


def own_touches(book):
    book[ARRIVING]["B5"].comment = Comment("Från Migrationsverket", "")
    book[ARRIVING]["B6"].comment = Comment("Osäker", "")
    book[ARRIVING]["B5"].number_format = book[ARRIVING]["B6"].number_format = "0.000"
    book[ARRIVING]["B5"].fill = book[ARRIVING]["B6"].fill = PatternFill("solid", "FFCCEEFF")
    book[DEATHS].sheet_state = "hidden"
    book[START].print_area = "A1:C65"


def marks(book):
    """The colour of each marked cell, and the text of each comment."""
    cells = [(sheet.title, cell) for sheet in book for row in sheet for cell in row]
    colours = {(name, cell.coordinate): cell.fill.fgColor.rgb for name, cell in cells}
    return (
        {at: rgb for at, rgb in colours.items() if rgb in (RED, YELLOW) and at[0] != "Att rätta"},
        {(name, cell.coordinate): cell.comment.text for name, cell in cells if cell.comment},
    )


def marked(path, *places):
    problems = [error("files.damaged", Place(*place)) for place in places]
    copy = path.with_name("copy.xlsx")
    write_marked(open_book(path), copy, problems, "en")
    return copy


def test_bad_cells_are_coloured_commented_and_linked(cli, tmp_path):
    path = saved(tmp_path / "in.xlsx", *FAULTS, *DOUBT, own_touches)
    before = path.read_bytes()
    call = cli("check", path, "--mark", "copy.xlsx")
    assert (call.code, call.out, path.read_bytes()) == (1, "Skrev copy.xlsx\n", before)

    book = openpyxl.load_workbook("copy.xlsx")
    colours, comments = marks(book)
    assert colours == {fault[:2]: RED for fault in FAULTS} | {("Pyramid", "B3"): YELLOW}
    assert comments.keys() == {*colours, (ARRIVING, "B6")}
    assert comments[ARRIVING, "B5"].startswith("Från Migrationsverket\n[scbproj] 1 cell")
    assert "2 celler är tomma" in comments[DEATHS, "C13"]
    assert book[ARRIVING]["B5"].number_format == "0.000"
    assert book[DEATHS].sheet_state == "visible"
    assert book[START].print_area == f"'{START}'!$A$1:$C$65"

    assert book.active is book.worksheets[0]
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["Att rätta"]
    rows = [row for row in book.active if row[2].hyperlink]
    assert [(row[0].value, row[2].hyperlink.location) for row in rows] == [
        ("Fel", f"'{DEATHS}'!C12:C13"),
        ("Fel", f"'{ARRIVING}'!B5"),
        ("Varning", "'Pyramid'!B3"),
    ]
    assert "”<b>&”" in open_book(tmp_path / "copy.xlsx").grid("Att rätta").cell(
        rows[1][0].row - 1, 3
    )


@pytest.mark.parametrize("program", ["openpyxl", "LibreOffice"])
def test_a_mended_copy_runs_and_loses_its_marks(cli, tmp_path, office, program):
    cli("check", saved(tmp_path / "in.xlsx", *FAULTS, own_touches), "--mark", "first.xlsx")
    book = openpyxl.load_workbook("first.xlsx")
    book[DEATHS]["C12"], book[ARRIVING]["B5"] = 0.0009, 101.5
    book.save(mended := tmp_path / "mended.xlsx")
    if program == "LibreOffice":
        (mended,) = saved_by_libreoffice([mended], "xlsx", tmp_path / "out", office)

    assert cli("check", mended, "--mark", "second.xlsx").code == 1
    book = openpyxl.load_workbook("second.xlsx")
    colours, comments = marks(book)
    assert colours == {(DEATHS, "C13"): RED}
    assert comments.pop((DEATHS, "C13")).startswith("[scbproj] 1 cell är tom")
    assert comments == {(ARRIVING, "B5"): "Från Migrationsverket", (ARRIVING, "B6"): "Osäker"}
    assert book[ARRIVING]["B5"].fill.fgColor.rgb == "FFCCEEFF"
    assert book.sheetnames[:2] == ["Att rätta", "Pyramid"]

    book[DEATHS]["C13"] = 0.001
    book.save("whole.xlsx")
    call = cli("check", "whole.xlsx", "--mark", "clean.xlsx")
    assert (call.code, call.err) == (0, "")
    book = openpyxl.load_workbook("clean.xlsx")
    assert marks(book) == ({}, comments)
    assert (book.sheetnames[0], book[START].print_area) == ("Pyramid", f"'{START}'!$A$1:$C$65")
    assert figures(tmp_path / "clean.xlsx") == figures(saved(tmp_path / "sound.xlsx"))


def test_formulas_values_charts_and_tables_stay(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        sheet = book.add_worksheet("Anna's")
        sheet.write_formula("A1", "=6*7", None, 42)
        sheet.add_table("A3:B5")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": ["Anna's", 0, 0, 0, 0]})
        sheet.insert_chart("D1", chart)
        book.add_worksheet("To mend").write("A1", "My own list")
    copy = marked(tmp_path / "in.xlsx", ("Anna's", "A1:B2"))

    assert open_book(copy).grid("Anna's").rows[0] == [42]
    book = openpyxl.load_workbook(copy)
    assert book.sheetnames == ["To mend 2", "Anna's", "To mend"]
    assert book["Anna's"]["A1"].value == "=6*7"
    assert book.active["C6"].hyperlink.location == "'Anna''s'!A1:B2"
    with zipfile.ZipFile(tmp_path / "in.xlsx") as old, zipfile.ZipFile(copy) as new:
        for part in ("xl/charts/chart1.xml", "xl/tables/table1.xml"):
            assert new.read(part) == old.read(part)
        order = re.findall("<(drawing|legacyDrawing|tableParts) ", new.read(SHEET).decode())
    assert order == ["drawing", "legacyDrawing", "tableParts"]


@pytest.mark.parametrize("prefix", ["", "x:"])
def test_cells_without_addresses_keep_their_places(tmp_path, prefix):
    path = with_rows(tmp_path / "in.xlsx", "<row><c><v>1</v></c><c/><c><v>3</v></c></row><row/>")
    if prefix:
        rewrite(path, {SHEET: lambda xml: re.sub("<(/?)", r"<\1x:", xml).replace("ns=", "ns:x=")})
    copy = marked(path, ("Blad", "B1"), ("Blad", "E1:E4"))
    assert open_book(copy).grid("Blad").rows == [[1, None, 3]]
    colours, _ = marks(openpyxl.load_workbook(copy))
    assert {cell for name, cell in colours if name == "Blad"} == {"B1", "E1", "E2", "E3", "E4"}


@pytest.mark.parametrize(("name", "keeps"), [("copy.xlsx", False), ("copy.xlsm", True)])
def test_macros_stay_only_in_xlsm(cli, tmp_path, name, keeps):
    kind = "http://schemas.microsoft.com/office/2006/relationships/vbaProject"
    link = f'<Relationship Id="vba" Type="{kind}" Target="vbaProject.bin"/></Relationships>'
    usual, macros = (
        "openxmlformats-officedocument.spreadsheetml.sheet.",
        "ms-excel.sheet.macroEnabled.",
    )
    parts = {
        "xl/vbaProject.bin": "code",
        "xl/_rels/workbook.xml.rels": lambda xml: xml.replace("</Relationships>", link),
        "[Content_Types].xml": lambda xml: xml.replace(usual, macros),
    }
    cli("check", rewrite(saved(tmp_path / "in.xlsm", *FAULTS), parts), "--mark", name)
    with zipfile.ZipFile(name) as copy:
        assert ("xl/vbaProject.bin" in copy.namelist()) == keeps
        assert (b"vbaProject" in copy.read("xl/_rels/workbook.xml.rels")) == keeps
        assert (b"macroEnabled" in copy.read("[Content_Types].xml")) == keeps


def test_a_copy_replaces_nothing_and_needs_a_workbook(cli, tmp_path):
    path = saved(tmp_path / "in.xlsx", *FAULTS)
    (tmp_path / "old.xlsx").write_text("old")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert "skrivs aldrig över" in cli("check", path, "--mark", path, "--force").err
    assert "finns redan" in cli("check", path, "--mark", "old.xlsx").err
    assert "ingen arbetsbok" in cli("check", "old.xlsx", "--mark", "new.xlsx").err
    assert cli("check", path, "--mark", "new.xlsm").code == 2
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
