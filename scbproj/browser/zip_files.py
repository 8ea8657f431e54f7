"""What the command line writes to a folder, the page gives as one zip file."""

import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from scbproj.document.tidy import Tidy
from scbproj.formats.tidy_files import write_csv


def csv_files(tables: Mapping[str, Tidy]) -> Iterator[tuple[str, bytes]]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, table in tables.items():
            write_csv(path, table)
            yield f"{name}.csv", path.read_bytes()


def write_zip(target: Path, files: Iterable[tuple[str, bytes]]) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files:
            archive.writestr(name, content)
