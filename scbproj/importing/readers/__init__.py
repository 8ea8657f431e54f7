"""Files into tables. The format is told from the content, whatever the file's name says."""

import re
from pathlib import Path

from scbproj.formats.book import Book, File, read_bytes
from scbproj.importing.readers.jsonstat import parse_jsonstat
from scbproj.importing.readers.px import read_px
from scbproj.importing.readers.sheet_tables import read_sheet
from scbproj.importing.readers.text import decoded, delimited, unpacked
from scbproj.importing.table import Table, refusal
from scbproj.problems import Place, Problem, warning

_PX = re.compile(r"\s*[A-Z-]+\s*=.*?^\s*DATA\s*=", re.DOTALL | re.MULTILINE)
_PX_START = re.compile(r"\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGE|DECIMALS|MATRIX)\s*=")


def open_file(file: File) -> Book | str:
    """A spreadsheet, or the text of any other file."""
    content = unpacked(read_bytes(file), Place(file=file.name))
    text = decoded(content)
    return Book(Path(str(file)), content) if text is None else text


def read_tables(opened: Book | str, name: str, problems: list[Problem]) -> list[Table]:
    """Raises `InputError` if the file holds no table."""
    place = Place(file=name)
    if isinstance(opened, Book):
        found = {sheet: read_sheet(opened.grid(sheet), name) for sheet in opened.names}
        if any(found.values()):
            problems += [
                warning("import.no_table_on_sheet", Place(sheet, file=name))
                for sheet, table in found.items()
                if table is None and len(opened.grid(sheet).rows) > 1
            ]
        tables = list(found.values())
    elif opened.lstrip().startswith("{"):
        tables = [parse_jsonstat(opened, place)]
    elif _PX_START.match(opened) or _PX.match(opened):
        tables = [read_px(opened, place)]
    else:
        tables = [read_sheet(delimited(opened, place), name)]
    if not any(tables):
        raise refusal("no_table", place)
    return [table for table in tables if table]
