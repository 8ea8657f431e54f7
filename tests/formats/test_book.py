import datetime
import hashlib
import random
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.comments import Comment

from scbproj.catalogue import LANGUAGES
from scbproj.formats import limits
from scbproj.formats.book import open_book
from scbproj.formats.grid import ErrorValue, Uncalculated
from scbproj.problems import InputError
from tests.formats.making import (
    MAIN,
    SHEET,
    ods,
    rewrite,
    saved_by_libreoffice,
    with_rows,
    workbook,
)

MAY_9 = datetime.datetime(2025, 5, 9)
# What is typed in a cell, and what must be read once a spreadsheet program has saved it.
KINDS = [
    (2, 2.0),
    (0.0031, 0.0031),
    ("å  ä\nö", "å  ä\nö"),
    (" ", None),
    (True, True),
    ("=1=2", False),
    ("=A1+1", 3.0),
    ("=A1-2", 0.0),
    ('=""', None),
    ('="1,5"', "1,5"),
    ("=1/0", ErrorValue("#DIV/0!")),
    ("#REF!", ErrorValue("#REF!")),
    (MAY_9, MAY_9),
    (datetime.time(1, 4), datetime.time(1, 4)),
]


def rows_of(path):
    with open_book(path) as book:
        return book.grid(book.names[0]).rows


def refusal(path):
    with pytest.raises(InputError) as caught:
        rows_of(path)
    (problem,) = caught.value.problems
    assert all(problem.message(language) for language in LANGUAGES)
    return problem.message("en")


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def saved(request, tmp_path_factory, office):
    folder = tmp_path_factory.mktemp("formats")
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Blad å"
    sheet.append([typed for typed, _ in KINDS])
    sheet["A1"].comment = Comment("A remark", "")
    sheet["A1"].number_format = '0" dagar"'
    sheet["B1"].number_format = "0.00%"
    sheet["B3"], sheet["E3"] = "Merged", 5
    sheet.merge_cells("B3:D3")
    for _ in range(3):
        sheet.append([7, 7, 7])
    sheet.row_dimensions[5].hidden = True
    sheet["CA9000"].number_format = "0.0"
    book.create_sheet("Dolt").sheet_state = "hidden"
    book.save(folder / "kinds.xlsx")
    return saved_by_libreoffice([folder / "kinds.xlsx"], request.param, folder / "out", office)[0]


def test_every_format_gives_the_same_cells(saved):
    with open_book(saved) as book:
        assert book.names == ("Blad å", "Dolt")
        assert book.sha256 == hashlib.sha256(saved.read_bytes()).hexdigest()
        first, *others = book.grid("Blad å").rows
    assert [(type(cell), cell) for cell in first] == [(type(read), read) for _, read in KINDS]
    assert others == [[], [None, "Merged", None, None, 5], *[[7, 7, 7]] * 3]


def test_the_format_is_told_from_the_content(saved, tmp_path):
    renamed = tmp_path / "renamed.xlsm"
    renamed.write_bytes(saved.read_bytes())
    assert rows_of(renamed)[0][:2] == [2, 0.0031]


def test_a_truncated_file_is_called_so(saved, tmp_path):
    content = saved.read_bytes()
    for share in (0.01, 0.3, 0.6):
        (tmp_path / saved.name).write_bytes(content[: int(len(content) * share)])
        assert "truncated" in refusal(tmp_path / saved.name)


def test_damaged_bytes_never_crash(saved, tmp_path):
    chance, refused = random.Random(1), 0
    for _ in range(150):
        content = bytearray(saved.read_bytes())
        for _ in range(8):
            content[chance.randrange(len(content))] = chance.randrange(256)
        (tmp_path / saved.name).write_bytes(content)
        try:
            with open_book(tmp_path / saved.name) as book:
                list(map(book.grid, book.names))
        except InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize("saved", ["xls"], indirect=True)
def test_a_password_is_named_in_the_old_container(saved, tmp_path):
    content, path = saved.read_bytes(), tmp_path / "locked.xlsx"

    def renamed(content, old, new):
        entry, name = content.index(old.encode("utf-16le")), new.encode("utf-16le")
        size = (len(name) + 2).to_bytes(2, "little")
        return content[:entry] + name.ljust(64, b"\0") + size + content[entry + 66 :]

    # An encrypted .xlsx is this container with streams of other names. A label has no key in it.
    labelled = renamed(content, "Workbook", "EncryptedPackage")
    path.write_bytes(labelled)
    assert "sensitivity label" in refusal(path)
    path.write_bytes(renamed(labelled, "\x05SummaryInformation", "EncryptionInfo"))
    assert "password-protected" in refusal(path)
    # An encrypted .xls has the record FILEPASS, 0x2F, after its first.
    second = content.index(b"\x09\x08\x10\x00\x00\x06\x05\x00") + 20
    path.write_bytes(content[:second] + b"\x2f\x00" + content[second + 2 :])
    assert "password" in refusal(path)


def test_a_password_is_named_in_ods(tmp_path):
    manifest = {"META-INF/manifest.xml": "<m:manifest><m:encryption-data/></m:manifest>"}
    assert "password" in refusal(ods(tmp_path / "a.ods", "", **manifest))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        ("År;Ålder\n".encode("cp1252"), "CSV"),
        ("År\tÅlder\n".encode("utf-16"), "CSV"),
        (b"\xef\xbb\xbf <html><table>", "HTML"),
        (b"%PDF-1.7", "PDF"),
        (bytes(500), "unknown kind"),
    ],
)
def test_a_misnamed_file_is_told_for_what_it_is(tmp_path, content, said):
    (tmp_path / "a.xlsx").write_bytes(content)
    assert said in refusal(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("main", "said"), [("xl/workbook.bin", "save it as .xlsx"), ("word/document.xml", "Word")]
)
def test_other_office_files_are_told_apart(tmp_path, main, said):
    change = {"_rels/.rels": lambda text: text.replace("xl/workbook.xml", main), main: "x"}
    assert said in refusal(rewrite(workbook(tmp_path / "a.xlsx"), change))


def test_what_is_no_file_to_read(tmp_path):
    assert "does not exist" in refusal(tmp_path / "a.xlsx")
    assert "is a folder" in refusal(tmp_path)
    (tmp_path / "~$a.xlsx").write_bytes(b"\x04Anna".ljust(165))
    assert "lock file" in refusal(tmp_path / "~$a.xlsx")
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w") as package:
        package.writestr("a.csv", "1")
    assert "zip archive" in refusal(tmp_path / "b.xlsx")


def test_a_formula_without_a_value_is_neither_empty_nor_zero(tmp_path):
    assert rows_of(workbook(tmp_path / "a.xlsx", [1, "=A1"])) == [[1, Uncalculated()]]
    formula = '<table:table-row><table:table-cell table:formula="of:=1"/></table:table-row>'
    assert rows_of(ods(tmp_path / "a.ods", formula)) == [[Uncalculated()]]
    with xlsxwriter.Workbook(tmp_path / "b.xlsx") as book:
        book.add_worksheet().write_row(0, 0, [0, "=A1+1"])
        calculated = book.add_worksheet()
        calculated.write_formula("A1", "=1-1", None, 0)
        calculated.write_formula("B1", "=1+1", None, 2)
    with open_book(tmp_path / "b.xlsx") as book:
        assert [book.grid(name).rows for name in book.names] == [[[0, Uncalculated()]], [[0, 2]]]


def test_plain_rows_are_read_as_the_parser_reads_them(tmp_path):
    chance = random.Random(2)
    kinds = [1, 0.1 + 0.7, -3e-7, 45786, "a", "b", 1, 2, 3, None, True, MAY_9, "=A1"]
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "d-mmm"}) as book:
        sheet = book.add_worksheet()
        for row in range(12_000):
            sheet.write_row(row, 0, chance.choices(kinds, k=chance.randrange(6)))
    unseen = '<!--</row><row r="99999"><c r="A99999"><v>1</v></c></row>--></sheetData>'
    rewrite(tmp_path / "a.xlsx", {SHEET: lambda text: text.replace("</sheetData>", unseen)})
    fast = rows_of(tmp_path / "a.xlsx")
    rewrite(tmp_path / "a.xlsx", {SHEET: lambda text: text.replace("</row>", "</row >")})
    assert repr(fast) == repr(rows_of(tmp_path / "a.xlsx"))
    assert 11_990 < len(fast) <= 12_000


def test_a_wrong_stored_size_cuts_nothing(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [1, 2], [3, 4])
    rewrite(path, {SHEET: lambda text: text.replace('ref="A1:B2"', 'ref="A1"')})
    assert rows_of(path) == [[1, 2], [3, 4]]


def test_xml_as_other_programs_write_it(tmp_path):
    path = with_rows(
        tmp_path / "a.xlsx",
        '<row>\n <c/><c>\n <v>1</v>\n </c><c t="inlineStr"><is><r><t>a</t></r><r><t>_x000A_b</t>'
        '</r><rPh><t>c</t></rPh></is></c></row><row><c t="d"><v>2025-05-09T00:00:00</v></c></row>',
    )
    rewrite(path, {SHEET: lambda text: re.sub("<(/?)", r"<\1x:", text).replace("ns=", "ns:x=")})
    assert rows_of(path) == [[None, 1, "a\nb"], [MAY_9]]


def test_a_stray_value_in_the_last_row_is_kept_in_its_place(tmp_path):
    rows = '<row r="1"><c><v>1</v></c></row><row r="1048576"><c r="CA1048576"><v>2</v></c></row>'
    grid = open_book(with_rows(tmp_path / "a.xlsx", rows)).grid("Blad")
    assert (grid.cell(0, 0), grid.cell(1_048_575, 78)) == (1, 2)


def test_a_sheet_is_parsed_only_when_asked_for(tmp_path):
    book = open_book(with_rows(tmp_path / "a.xlsx", "<row>"))
    assert book.names == ("Blad",)
    with pytest.raises(InputError, match=r"Blad  The file is damaged"):
        book.grid("Blad")


def test_an_ods_sheet_is_parsed_only_when_asked_for(tmp_path):
    second = '</table:table><table:table table:name="A &amp; B>"><table:table-row>'
    book = open_book(ods(tmp_path / "a.ods", repeated(1, 2) + second))
    assert (book.names, book.grid("Blad").rows) == (("Blad", "A & B>"), [[1, 1]])
    with pytest.raises(InputError, match="damaged"):
        book.grid("A & B>")


def test_real_workbooks_agree_with_openpyxl(shared_data):
    path = shared_data / "workbooks" / "aargau-2025-2055.xlsx"
    book = open_book(path)
    for sheet in openpyxl.load_workbook(path, data_only=True):
        grid = book.grid(sheet.title)
        assert all(grid.cell(c.row - 1, c.column - 1) == c.value for row in sheet for c in row)


def repeated(rows, columns, content='office:value-type="float" office:value="1"/>'):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" {content}</table:table-row>'
    )


def test_empty_repeats_cost_nothing(tmp_path):
    rows = repeated(2, 2) + repeated(1_048_574, 16_384, "/>")
    assert rows_of(ods(tmp_path / "a.ods", rows)) == [[1, 1], [1, 1]]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (repeated(1_000_000, 16_000), "8,000,000 cells"),
        (repeated(10**12, 1), "1,048,576 rows"),
        (repeated(1, 10**12), "16,384 columns"),
        (
            repeated(1, 1, '><text:p><text:s text:c="9999999999"/></text:p></table:table-cell>'),
            "characters in a cell",
        ),
    ],
)
def test_giant_repeats_are_refused(tmp_path, rows, said):
    assert said in refusal(ods(tmp_path / "a.ods", rows))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([b"<c/>" * 100_000] * 81, "8,000,000 cells"),
        ([b'<row><c r="XFD1"><v>1</v></c></row>'] * 1600, "empty cells and rows"),
        ([b"<row><c t='str'><v>", b"a" * 3_000_000, b"</v></c></row>"], "characters in a cell"),
        ([b"<a>" * 1_000_000, b"</a>" * 1_000_000], "damaged"),
        ([b"<row a='", b"a" * 9_000_000, b"'/>"], "damaged"),
    ],
    ids=["cells", "gaps", "text", "depth", "tag"],
)
def test_giant_sheets_are_refused(tmp_path, rows, said):
    assert said in refusal(with_rows(tmp_path / "a.xlsx", rows))


def test_giant_shared_texts_are_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write("A1", "a")
    texts = [b"<sst>", *[b"<si><t>" + b"a" * 30_000 + b"</t></si>"] * 1700, b"</sst>"]
    assert "50 MB of text" in refusal(rewrite(tmp_path / "a.xlsx", {"xl/sharedStrings.xml": texts}))


def test_entities_are_never_expanded(tmp_path):
    sheet = (
        f'<!DOCTYPE w [<!ENTITY a "1">]><worksheet xmlns="{MAIN}">'
        "<sheetData><row><c><v>&a;</v></c></row></sheetData></worksheet>"
    )
    assert "damaged" in refusal(rewrite(workbook(tmp_path / "a.xlsx"), {SHEET: sheet}))


@pytest.mark.parametrize(
    "limit", ["FILE_BYTES", "UNPACKED_BYTES", "SHEET_BYTES", "PARTS", "SHEETS"]
)
def test_each_size_is_held_to_its_limit(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 0)
    assert "too large" in refusal(workbook(tmp_path / "a.xlsx", [1]))


def test_a_sheet_is_held_to_its_own_limit_in_every_format(saved):
    book = open_book(saved)
    with pytest.raises(InputError, match="MB unpacked" if saved.suffix == ".xls" else "1 cells"):
        book.grid(book.names[0], most_cells=1)
