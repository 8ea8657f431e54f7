import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from scbproj.browser.dispatch import answer
from scbproj.commands.new_workbook import example

# The tests that drive a browser need the built page. `.ci/page` builds it, and runs them.
collect_ignore = [] if os.environ.get("SCBPROJ_PAGE") else ["driven"]


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """The modelled municipality's workbook. Tests that change it take a copy."""
    path = tmp_path_factory.mktemp("town") / "kommun.xlsx"
    example("municipality").write_workbook(path)
    return path


@dataclass
class Reply:
    value: object
    problems: list
    files: list


@pytest.fixture
def ask(tmp_path_factory):
    """Makes a request as the worker does, but in this process."""

    def request(name, /, language="sv", http=None, **arguments):
        output = tmp_path_factory.mktemp("output")
        asked = {"name": name, "language": language, "arguments": arguments}
        text = json.dumps(asked, default=lambda path: {"path": str(path)})
        reply = json.loads(answer(text, str(output), lambda done, total: None, http))
        problems = [problem[language] for problem in reply["problems"]]
        return Reply(reply["value"], problems, sorted(Path(output).iterdir()))

    return request
