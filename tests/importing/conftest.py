import pytest

from scbproj.importing.service import calls
from tests.importing import database
from tests.service import Service, serve


class Clock:
    """Time that passes only by sleeping."""

    def __init__(self):
        self.now, self.pauses = 0.0, []

    def sleep(self, seconds):
        self.pauses += [seconds] * (seconds > 0)
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(calls, "sleep", clock.sleep)
    monkeypatch.setattr(calls, "monotonic", lambda: clock.now)
    return clock


@pytest.fixture
def service(clock, monkeypatch):
    """The stand-in with SCB's limits, in the spring of 2026. A test may change it."""
    service = Service(dict(database.tables(2025)), most_calls=30, clock=lambda: clock.now)
    with serve(service=service) as address:
        monkeypatch.setenv("SCBPROJ_SCB_URL", address)
        yield service


@pytest.fixture
def file(tmp_path):
    def write(text, name="table.csv", encoding="utf-8"):
        """A file with this text, in which ` / ` parts the lines."""
        (tmp_path / name).write_bytes(text.replace(" / ", "\n").encode(encoding))
        return tmp_path / name

    return write
