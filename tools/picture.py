"""Draws the example's sheet `Pyramid` with LibreOffice: `python -m tools.picture [OUT.png]`."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import scbproj
from tools.refresh import ROOT

SYSTEM_PYTHON = "/usr/bin/python3"
"""The one that LibreOffice's `uno` is installed for."""

if __name__ == "__main__":
    picture = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs/pyramid.png"
    with TemporaryDirectory() as folder:
        results = Path(folder, "results.xlsx")
        example = scbproj.read(ROOT / "workbooks/sweden-2004-2050.xlsx")
        scbproj.write(scbproj.project(example), results)
        script = ROOT / "tests/office/calc.py"
        subprocess.run([SYSTEM_PYTHON, script, results, "Pyramid", "A1:U32", picture], check=True)
