"""Files that another program holds open, as Excel does."""

import _winapi
from contextlib import contextmanager

import pytest

from scbproj.formats.book import read_bytes
from scbproj.formats.folder import QUIET_SECONDS, Folder
from tests.formats.workbooks import saved

READ_AND_WRITE = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
DELETE = 0x10000
OTHERS_MAY_READ = 0x1


@contextmanager
def held(path, access=READ_AND_WRITE | DELETE, sharing=OTHERS_MAY_READ):
    """By default, as Excel is reported to hold a workbook in a OneDrive folder."""
    handle = _winapi.CreateFile(str(path), access, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.fixture
def workbook(tmp_path):
    folder = tmp_path / "OneDrive - Umeå kommun"
    folder.mkdir()
    return saved(folder / "år 1.xlsx")


def test_a_workbook_that_excel_holds_on_onedrive_is_run(cli, workbook):
    content = workbook.read_bytes()
    with held(workbook):
        with pytest.raises(PermissionError):
            workbook.read_bytes()
        assert read_bytes(workbook) == content
        assert cli("run", workbook).code == 0
    assert workbook.with_name("år 1-resultat.xlsx").is_file()


def test_watch_takes_it_at_once_and_only_once(workbook):
    folder = Folder(workbook.parent)
    with held(workbook):
        assert (folder.saved(0), folder.saved(QUIET_SECONDS)) == ([], [workbook])
    assert folder.saved(100) == []


def test_a_workbook_that_is_shared_with_nobody_is_refused_plainly(cli, workbook):
    with held(workbook, sharing=0):
        call = cli("run", workbook, "--lang", "en")
    assert (call.code, "Close it in other programs" in call.err) == (1, True)


@pytest.mark.parametrize("access", [READ_AND_WRITE, READ_AND_WRITE | DELETE])
def test_results_that_are_open_in_excel_are_kept(cli, workbook, access):
    results = workbook.with_name("results.xlsx")
    results.write_bytes(b"old")
    with held(results, access):
        call = cli("run", workbook, "-o", results, "--force", "--lang", "en")
    assert (call.code, "is open in Excel" in call.err) == (1, True)
    assert (results.read_bytes(), len(list(workbook.parent.iterdir()))) == (b"old", 2)
