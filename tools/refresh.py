"""Makes `templates/`, `workbooks/` and `docs/sheets.md` anew: `python -m tools.refresh`."""

from pathlib import Path

from scbproj.cli.main import main
from tools.reference import reference

ROOT = Path(__file__).resolve().parents[1]
WORKBOOKS = {
    "templates/antaganden.xlsx": "template --first-year 2026 --lang sv",
    "templates/assumptions.xlsx": "template --first-year 2026 --lang en",
    "workbooks/sverige-2004-2050.xlsx": "example --lang sv",
    "workbooks/sweden-2004-2050.xlsx": "example --lang en",
}


def refresh(root: Path) -> None:
    for name, command in WORKBOOKS.items():
        (root / name).parent.mkdir(exist_ok=True)
        if main([*command.split(), str(root / name), "--force"]):
            raise SystemExit(1)
    (root / "docs").mkdir(exist_ok=True)
    (root / "docs/sheets.md").write_text(reference(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    refresh(ROOT)
