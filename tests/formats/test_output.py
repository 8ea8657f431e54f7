import errno
import os
from contextlib import suppress
from pathlib import Path

import pytest
import xlsxwriter

from scbproj.catalogue import LANGUAGES
from scbproj.formats.output import Outputs
from scbproj.problems import InputError

SOURCE, OLD, NEW = Path("år 1.xlsx"), Path("old.xlsx"), Path("new.xlsx")
BEFORE = {SOURCE.name: "input", OLD.name: "old"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in BEFORE.items():
        Path(name).write_text(text)


def contents():
    return {path.as_posix(): path.is_dir() or path.read_text() for path in Path().rglob("*")}


def refusal(work, force=True):
    with pytest.raises(InputError) as caught, Outputs([SOURCE], force) as outputs:
        work(outputs)
    (problem,) = caught.value.problems
    assert all(problem.message(language) for language in LANGUAGES)
    assert outputs.written == []
    return problem.code.removeprefix("output.")


def write_three(outputs):
    outputs.file(OLD).write_text("1")
    outputs.file(outputs.folder(Path("a/b")) / "c.csv").write_text("2")
    outputs.workbook(NEW).write_text("3")


def fail(number):
    def failing(*paths):
        raise OSError(number, os.strerror(number), *map(str, paths[:1]))

    return failing


def test_files_appear_together_when_the_block_ends():
    with Outputs([SOURCE], force=True) as outputs:
        write_three(outputs)
        assert (OLD.read_text(), NEW.exists()) == ("old", False)
    assert outputs.written == [OLD, Path("a/b/c.csv"), NEW]
    new = {"old.xlsx": "1", "a": True, "a/b": True, "a/b/c.csv": "2", "new.xlsx": "3"}
    assert contents() == BEFORE | new


@pytest.mark.parametrize(
    ("work", "code"),
    [
        (lambda outputs: outputs.file(SOURCE.absolute()), "is_input"),
        (lambda outputs: outputs.file(Path()), "is_folder"),
        (lambda outputs: outputs.file(Path("a/b.xlsx")), "no_folder"),
        (lambda outputs: outputs.file(Path("a" * 300)).write_text(""), "failed"),
        (lambda outputs: outputs.workbook(Path("a.xls")), "suffix"),
        (lambda outputs: outputs.folder(OLD / "a"), "not_folder"),
        (lambda outputs: [outputs.file(NEW), outputs.file(NEW.absolute())], "twice"),
        (lambda outputs: [outputs.file(NEW), outputs.folder(NEW)], "twice"),
    ],
)
def test_what_is_refused_even_with_force(work, code):
    assert refusal(work) == code
    assert contents() == BEFORE


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_known_through_a_link(link):
    with suppress(OSError):
        link(SOURCE, NEW)
    if not os.path.lexists(NEW):
        pytest.skip("this system makes no such link: Wine, or Windows without the right to")
    assert refusal(lambda outputs: outputs.file(NEW)) == "is_input"


def test_an_existing_file_needs_force_even_if_it_appears_meanwhile():
    assert refusal(lambda outputs: outputs.file(OLD), force=False) == "exists"

    def race(outputs):
        outputs.file(NEW).write_text("ours")
        NEW.write_text("theirs")

    assert refusal(race, force=False) == "exists"
    assert contents() == BEFORE | {"new.xlsx": "theirs"}


@pytest.mark.parametrize("has_links", [True, False])
def test_rounds_are_numbered_even_in_a_race(monkeypatch, has_links):
    if not has_links:
        monkeypatch.setattr(os, "link", fail(errno.EPERM))
    with Outputs(force=True) as slow:
        slow.beside(SOURCE, "-resultat").write_text("slow")
        with Outputs() as quick:
            quick.beside(SOURCE, "-resultat").write_text("quick")
    assert slow.written == [Path("år 1-resultat-2.xlsx")]
    assert contents() == BEFORE | {"år 1-resultat.xlsx": "quick", "år 1-resultat-2.xlsx": "slow"}


@pytest.mark.skipif(os.name == "nt", reason="Windows itself tells that a file is open")
@pytest.mark.parametrize("lock", ["~$old.xlsx", ".~lock.old.xlsx#"])
def test_a_lock_file_shows_that_a_workbook_is_open(lock):
    Path(lock).touch()
    assert refusal(write_three) == "open"


def test_a_file_that_excel_opens_meanwhile_undoes_the_others(monkeypatch):
    rename = Path.rename

    def work(outputs):
        write_three(outputs)
        NEW.write_text("open")
        monkeypatch.setattr(
            Path,
            "rename",
            lambda path, to: (fail(errno.EACCES) if path.name == NEW.name else rename)(path, to),
        )

    monkeypatch.setattr("time.sleep", lambda seconds: None)
    assert refusal(work) == "open"
    assert contents() == BEFORE | {"new.xlsx": "open"}


def test_a_read_only_folder_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(Path, "touch", lambda path, exist_ok: fail(errno.EROFS)(path))
    assert refusal(lambda outputs: outputs.file(OLD)) == "no_access"


def test_a_disk_that_fills_under_xlsxwriter(monkeypatch):
    def work(outputs):
        write_three(outputs)
        monkeypatch.setattr("zipfile.ZipFile.write", lambda *_: fail(errno.ENOSPC)())
        xlsxwriter.Workbook(outputs.beside(SOURCE, "-resultat")).close()

    assert refusal(work) == "full"
    assert contents() == BEFORE


@pytest.mark.parametrize("failure", [KeyboardInterrupt, ConnectionError, ValueError])
def test_other_failures_pass_through_and_leave_nothing(failure):
    with pytest.raises(failure) as caught, Outputs(force=True) as outputs:
        write_three(outputs)
        raise failure
    assert (caught.type, contents()) == (failure, BEFORE)


@pytest.mark.parametrize(
    ("action", "start"), [("rename", "."), ("rename", "old"), ("open", "."), ("unlink", ".")]
)
def test_a_file_that_a_virus_scanner_holds_is_waited_for(monkeypatch, action, start):
    usual, refusals = getattr(Path, action), [PermissionError(errno.EACCES, "in use")]

    def held(path, *arguments, **options):
        if path.name.startswith(start) and refusals:
            raise refusals.pop()
        return usual(path, *arguments, **options)

    with Outputs(force=True) as outputs:
        outputs.file(OLD).write_text("new")
        monkeypatch.setattr(Path, action, held)
    assert (contents(), refusals) == (BEFORE | {OLD.name: "new"}, [])
