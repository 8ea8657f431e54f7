"""Makes spreadsheet files for the tests: by hand, by editing their XML, and with LibreOffice."""

import shutil
import subprocess
import zipfile

import openpyxl
import pytest

SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def workbook(path, *rows):
    book = openpyxl.Workbook()
    book.active.title = "Blad"
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def rewrite(path, parts):
    """Replace or add parts. Each is text, a list of bytes, or a function of the old text."""
    with zipfile.ZipFile(path) as package:
        old = {name: package.read(name) for name in package.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name, new in (old | parts).items():
            new = new(old[name].decode()) if callable(new) else new
            if isinstance(new, list):
                with package.open(name, "w") as part:
                    part.writelines(new)
            else:
                package.writestr(name, new)
    return path


def with_rows(path, rows):
    """A workbook whose one sheet holds the XML `rows`, as text or as a list of bytes."""
    rows = [rows.encode()] if isinstance(rows, str) else rows
    head, tail = f'<worksheet xmlns="{MAIN}"><sheetData>', "</sheetData></worksheet>"
    return rewrite(workbook(path), {SHEET: [head.encode(), *rows, tail.encode()]})


def ods(path, rows, **parts):
    """An .ods file whose one sheet holds the XML `rows`."""
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Blad">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
        for name, text in parts.items():
            package.writestr(name, text)
    return path


def saved_by_libreoffice(paths, suffix, folder, profile):
    """The files as LibreOffice saves them, with their formulas calculated."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", suffix]
    subprocess.run(
        ["soffice", *options, "--outdir", folder, *paths],
        check=True,
        capture_output=True,
        timeout=300,
    )
    return [folder / f"{path.stem}.{suffix}" for path in paths]
