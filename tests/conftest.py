import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from scbproj.cli.main import main

DATA = Path(os.environ.get("SCBPROJ_DATA") or Path(__file__).parents[2] / "shared/data").resolve()


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real data, which is no part of the project."""
    if not DATA.is_dir():
        pytest.skip(f"the real data is not in {DATA}; SCBPROJ_DATA may name its folder")
    return DATA


@dataclass
class Call:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command in this process, in `tmp_path`."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        capsys.readouterr()
        code = main([str(word) for word in words])
        return Call(code, *capsys.readouterr())

    return call


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed, so a skip there is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def no_live_service(tmp_path_factory, monkeypatch):
    """An empty address is refused, so no test reaches SCB or the user's own cache."""
    monkeypatch.setenv("SCBPROJ_SCB_URL", "")
    monkeypatch.setenv("SCBPROJ_CACHE", str(tmp_path_factory.mktemp("cache")))
