"""The back-tests in the manual are what its commands give on the real Swedish history."""

import re
import shlex
from pathlib import Path

import pytest

PAGE = Path(__file__).resolve().parents[2] / "docs" / "uncertainty.md"


@pytest.mark.parametrize("heading", ["Sweden, 2000–2024", "Sweden, 1968–2025"])
def test_the_documented_figures_are_current(cli, shared_data, heading):
    section = PAGE.read_text("utf-8").split(f"### {heading}")[1]
    commands, documented = re.findall(r"```\w+\n(.*?)```", section, re.DOTALL)[:2]
    for command in commands.replace("\\\n", "").splitlines():
        call = cli(*(word.replace("$DATA", str(shared_data)) for word in shlex.split(command)[1:]))
        assert call.code == 0, call.err
    assert call.out == documented, f"{PAGE.name} should show:\n{call.out}"
