"""Every kind of workbook that the commands write is a sound Excel file."""

import re
from zipfile import ZipFile

import openpyxl
import pytest

from scbproj.cli.main import COMMANDS, main
from tests.service import serve

KINDS = {
    "template": "template {out} --kind regions --first-year 2026 --last-year 2027 --lang en",
    "example": "example {out}",
    "municipality": "example {out} --kind municipality",
    "history": "example {out} --kind municipal-history",
    "results": "run {example} -o {out} --last-year 2005 --lang en",
    "municipal_results": "run {municipality} -o {out} --last-year 2026 --simulations 100",
    "regions": "example {out} --kind regions",
    "regional_results": "run {regions} -o {out} --last-year 2005",
    "marked": "check {template} --mark {out}",
    "imported": "import --scb 2425 -o {out}",
    "started": "start 2425 -o {out} --last-year 2028",
    "estimated": "estimate {history} -o {out} --last-year 2027 --lang en",
    "rolled_over": "rollover {started} {imported} -o {out}",
    "comparison": "compare {municipality} {estimated} -o {out}",
    "backtest": "backtest {history} -o {out}",
    "followup": "followup {started} {imported} -o {out}",
}


class Made(dict):
    """Each kind's file, made when it is first asked for, from the kinds that it names."""

    def __init__(self, folder):
        self.folder = folder

    def __missing__(self, kind):
        out = self.folder / f"{kind}.xlsx"
        words = [
            str(out if word == "{out}" else self[word[1:-1]]) if word[0] == "{" else word
            for word in KINDS[kind].split()
        ]
        if "2425" in words:
            with (
                serve(last_year=2024 + (kind == "imported")) as url,
                pytest.MonkeyPatch.context() as patch,
            ):
                patch.setenv("SCBPROJ_SCB_URL", url)
                code = main(words)
        else:
            code = main(words)
        assert code == (kind == "marked")
        self[kind] = out
        return out


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return Made(tmp_path_factory.mktemp("kinds"))


def edited(path, folder, edit):
    with ZipFile(path) as source, ZipFile(folder / path.name, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, edit(source.read(name).decode()))
    return folder / path.name


def without_repeats(xml):
    """Leaves out each row that differs from an earlier one only in its numbers, to save time."""
    seen = set()

    def first_of_its_form(match):
        form = re.sub(r'(?<=<v>)-?[\d.]+(E[-+]\d+)?(?=</v>)|(?<= r=")[A-Z]*\d+', "", match[0])
        is_new = form not in seen
        seen.add(form)
        return match[0] if is_new else ""

    return re.sub(r"<row [^>]*[^/]>.*?</row>", first_of_its_form, xml)


def test_every_command_has_a_kind():
    """`watch` writes what `run` and `check` do."""
    assert {words.split()[0] for words in KINDS.values()} == COMMANDS.keys() - {"watch"}


@pytest.mark.parametrize("kind", KINDS)
def test_the_validator_finds_nothing(format_errors, made, tmp_path, kind):
    assert format_errors(edited(made[kind], tmp_path, without_repeats)) == []


def test_the_validator_finds_a_planted_fault(format_errors, made, tmp_path):
    def faulty(xml):
        return without_repeats(xml.replace('<row r="20">', '<row r="20" tall="1">'))

    assert format_errors(edited(made["template"], tmp_path, faulty))


@pytest.mark.parametrize("kind", KINDS)
def test_what_the_validator_misses(made, tmp_path, kind):
    """Excel offers to repair rows out of order, a table that belies its header, and long rules."""
    with ZipFile(made[kind]) as package:
        for name in package.namelist():
            xml = package.read(name).decode()
            rows = [int(number) for number in re.findall(r'<row r="(\d+)"', xml)]
            assert rows == sorted(set(rows)), name
            if "<tablePart " in xml:
                assert re.search(rf'<dimension ref="A1:[A-Z]+{len(rows)}"', xml), name
            assert not re.search(r"<(c:)?v>-?(nan|inf)", xml, re.IGNORECASE), name
            assert not re.search(r'<formula1>"[^<]{257}| prompt="[^"&]{256}', xml), name
        has_tables = "xl/tables/table1.xml" in package.namelist()
    if has_tables:
        sheets = openpyxl.load_workbook(edited(made[kind], tmp_path, without_repeats))
        tables = [(sheet, table) for sheet in sheets for table in sheet.tables.values()]
        assert len({table.name.casefold() for _, table in tables}) == len(tables)
        for sheet, table in tables:
            assert [column.name for column in table.tableColumns] == [c.value for c in sheet[1]]
