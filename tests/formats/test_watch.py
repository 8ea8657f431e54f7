import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import openpyxl
import pytest

from scbproj.cli.console import Console
from scbproj.cli.subcommands import watch_command as watch
from scbproj.formats.book import open_book
from tests.formats.workbooks import DEATHS, figures, saved


class Watching:
    """A watcher whose seconds pass at once."""

    def __init__(self, folder):
        self.folder, self.now = folder, 0
        self.watcher = watch.Watcher(folder, Console("en"))

    def new_files(self, seconds=3):
        before = set(self.folder.glob("*"))
        for _ in range(seconds):
            self.watcher.look(self.now)
            self.now += 1
        return sorted(path.name for path in set(self.folder.glob("*")) - before)


def test_each_save_gives_one_new_round(tmp_path, capsys):
    watching = Watching(tmp_path)
    path = saved(tmp_path / "år 1.xlsx")
    first = path.read_bytes()
    (tmp_path / "~$år 1.xlsx").write_bytes(b"\x04Anna")
    (tmp_path / "notes.txt").touch()
    assert watching.new_files(20) == ["år 1-resultat.xlsx"]
    os.utime(path)
    assert watching.new_files() == []
    saved(path, (DEATHS, "B5", 0.5))
    assert watching.new_files() == ["år 1-resultat-2.xlsx"]
    path.write_bytes(first)
    assert watching.new_files() == ["år 1-resultat-3.xlsx"]
    assert Watching(tmp_path).new_files(20) == []

    risks = [
        figures(file)["death_risk"][0][0][0][0] for file in sorted(tmp_path.glob("*resultat*"))
    ]
    assert risks == [0.5, 0.0001, 0.0001]
    printed = capsys.readouterr()
    assert (printed.out.count("Running"), "is not run" in printed.out) == (3, False)


def test_a_copy_that_pauses_is_waited_for(tmp_path, capsys):
    path = saved(tmp_path / "a.xlsx")
    whole, watching = path.read_bytes(), Watching(tmp_path)
    for length in (0, 5000):
        path.write_bytes(whole[:length])
        assert watching.new_files(6) == []
    path.write_bytes(whole)
    assert watching.new_files() == ["a-resultat.xlsx"]
    assert capsys.readouterr().err == ""


def test_a_refused_workbook_is_marked_and_the_copy_runs_once_mended(tmp_path):
    saved(tmp_path / "a.xlsx", (DEATHS, "B5", None), (DEATHS, "D9", None))
    watching = Watching(tmp_path)
    assert watching.new_files(20) == ["a-markerad.xlsx"]
    for copy, cell, answer in [
        ("a-markerad.xlsx", "B5", "a-markerad-2.xlsx"),
        ("a-markerad-2.xlsx", "D9", "a-markerad-2-resultat.xlsx"),
    ]:
        book = openpyxl.load_workbook(tmp_path / copy)
        book[DEATHS][cell] = 0.001
        book.save(tmp_path / copy)
        assert watching.new_files(20) == [answer]
    assert Watching(tmp_path).new_files(20) == []


def test_a_file_that_is_no_workbook_gets_the_reason_in_one(tmp_path):
    (tmp_path / "a.xls").write_text("År;Antal")
    assert Watching(tmp_path).new_files(20) == ["a-markerad.xlsx"]
    book = open_book(tmp_path / "a-markerad.xlsx")
    assert book.names == ("To mend",)
    assert "a text file" in book.grid("To mend").rows[-1][-1]
    assert Watching(tmp_path).new_files(20) == []


def test_results_that_are_dropped_in_get_a_remark(tmp_path, capsys):
    watching = Watching(tmp_path)
    saved(tmp_path / "old-resultat-2.xlsx")
    assert watching.new_files() == []
    assert "Give it another name" in capsys.readouterr().out


def test_watching_outlives_a_fault_and_a_lost_folder(tmp_path, monkeypatch, capsys):
    (folder := tmp_path / "in").mkdir()
    watching = Watching(folder)
    folder.rmdir()
    watching.new_files()
    folder.mkdir()
    monkeypatch.setattr(watch, "run_file", lambda *_: 1 / 0)
    saved(folder / "a.xlsx"), saved(folder / "b.xlsx")
    watching.new_files()
    printed = capsys.readouterr().err
    assert (printed.count("cannot be reached"), printed.count("could not be run")) == (1, 2)


def test_a_file_that_could_not_be_read_runs_when_it_is_let_go(tmp_path, monkeypatch):
    path, watching = saved(tmp_path / "a.xlsx"), Watching(tmp_path)

    def locked(opened):
        if opened == path:
            raise PermissionError
        return opened.open("rb")

    with monkeypatch.context() as patch:
        for module in ("book", "folder"):
            patch.setattr(f"scbproj.formats.{module}.open_shared", locked)
        assert watching.new_files(20) == []
    assert watching.new_files() == ["a-resultat.xlsx"]


def test_the_folder_must_exist(cli):
    call = cli("watch", "nowhere")
    assert (call.code, "ingen mapp" in call.err) == (1, True)


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_the_command_answers_and_stops_cleanly(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-m", "scbproj", "watch", tmp_path],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        limit = threading.Timer(60, process.kill)
        limit.start()
        try:
            assert "Bevakar" in process.stdout.readline()
            saved(tmp_path / "a.xlsx")
            assert any("a-resultat.xlsx" in line for line in process.stdout)
        finally:
            process.send_signal(signal.SIGTERM)
            rest = process.stdout.read()
            limit.cancel()
    assert (process.returncode, "Traceback" in rest) == (0, False)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a-resultat.xlsx", "a.xlsx"]
