import os
import signal

import pytest

from scbproj.cli.system import expanded
from scbproj.commands import answer
from tests.formats.workbooks import saved


def test_wildcards_are_expanded_on_windows_only(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("[b].xlsx", "[a].xlsx", "~$[a].xlsx", "c.csv"):
        (tmp_path / name).touch()
    words = ["*.xlsx", "[a].xls?", "--only", "kön=*"]
    assert expanded(words, True) == ["[a].xlsx", "[b].xlsx", "[a].xlsx", "--only", "kön=*"]
    assert expanded(words, False) == words


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_a_run_that_is_stopped_while_writing_leaves_nothing(cli, tmp_path, monkeypatch):
    def stopped(path, *_):
        path.write_bytes(b"PK")
        assert signal.getsignal(signal.SIGTERM) != signal.SIG_DFL
        signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(answer, "write_pages", stopped)
    path = saved(tmp_path / "in.xlsx")
    call = cli("run", path)
    assert (call.code, "Avbrutet" in call.err, list(tmp_path.iterdir())) == (1, True, [path])
