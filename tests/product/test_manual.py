"""The manual's `sh` and `python` blocks run, a page at a time, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from tests.service import serve

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
UNSEEN = re.compile(r"^<!-- sh: (.*) -->$", re.MULTILINE)
"""What the reader is taken to have done, such as downloading a table or waiting a year."""
# `text` is output, `bat` is for Windows, and `.ci/` does what `console` shows.
KINDS = {"sh", "python", "text", "console", "bat"}


def blocks(page):
    return BLOCK.findall(UNSEEN.sub(r"```sh\n\1\n```", page.read_text("utf-8")))


def name(page):
    return page.name


@pytest.mark.parametrize(
    "page", [p for p in PAGES if {"sh", "python"} & {kind for kind, _ in blocks(p)}], ids=name
)
def test_a_pages_examples_run(page, tmp_path, request):
    programs, folder = tmp_path / "bin", tmp_path / "work"
    programs.mkdir()
    folder.mkdir()
    for program, words in (("scbproj", "-m scbproj"), ("python", "")):
        (programs / program).write_text(f'#!/bin/sh\nexec "{sys.executable}" {words} "$@"\n')
        (programs / program).chmod(0o755)
    settings = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}
    if "DATA" in "".join(code for _, code in blocks(page)):
        settings["DATA"] = str(request.getfixturevalue("shared_data"))

    script = ["set -e"]
    python = []
    for kind, code in blocks(page):
        {"sh": script, "python": python}.get(kind, []).append(code)
    (tmp_path / "page.py").write_text("\n".join(python), "utf-8")
    script.append(f'python "{tmp_path / "page.py"}"')
    with serve(last_year=2024) as address, serve(last_year=2025) as next_year:
        done = subprocess.run(
            ["bash", "-c", "\n".join(script)],
            cwd=folder,
            env=os.environ | settings | {"SCBPROJ_SCB_URL": address, "NEXT_YEAR": next_year},
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stdout + done.stderr
    for (_, code), (kind, documented) in pairwise(blocks(page)):
        if "$DATA" in code and kind == "text":  # measured figures must stay current
            assert documented in done.stdout, done.stdout


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_a_pages_links_and_blocks_are_sound(page):
    assert {kind for kind, _ in blocks(page)} <= KINDS
    prose = BLOCK.sub("", page.read_text("utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", prose):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
            assert anchor in slugs, f"{target}#{anchor}"


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)", PAGES[0].read_text("utf-8")))
    assert listed == {page.name for page in PAGES[1:]}
