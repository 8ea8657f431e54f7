"""The labels that the page's code names are all in the catalogue, and no others are."""

import re
from pathlib import Path

from scbproj.browser.dispatch import HANDLERS
from scbproj.catalogue import entries

ROOT = Path(__file__).parents[2]
TYPESCRIPT = "".join(path.read_text("utf-8") for path in (ROOT / "web/src").rglob("*.ts*"))
PYTHON = "".join(path.read_text("utf-8") for path in (ROOT / "scbproj").rglob("*.py"))
LABELS = entries("page")


def test_each_label_that_is_named_exists():
    named = {
        *re.findall(r'\bt\("(\w+)"', TYPESCRIPT),
        *re.findall(r'request\.say\("(\w+)"', PYTHON),
    }
    assert len(named) > 80
    assert sorted(named - LABELS.keys()) == []


def test_each_request_has_words_for_its_progress():
    names = [name for handlers in HANDLERS.values() for name in handlers]
    assert [name for name in names if f"doing_{name}" not in LABELS] == []


def test_each_label_is_used():
    """By its whole name, or by a name that is put together, such as `export_${kind}_text`."""
    whole = set(re.findall(r'"(?:page\.)?([\w-]+)"', TYPESCRIPT + PYTHON))
    templates = [*re.findall(r"\bt\([^`()]*`(.*?)`", TYPESCRIPT)]
    templates += re.findall(r'request\.say\(f"(.*?)"', PYTHON)
    steps = "|".join(["start", "import_tables", *HANDLERS["step_requests"]])
    patterns = [
        re.sub(r"\$?\{.*?\}", r"[\\w-]+", re.sub(r"^\$\{.*?\}", f"({steps})", template))
        for template in templates
    ]
    unused = [
        key
        for key in LABELS.keys() - whole
        if not any(re.fullmatch(pattern, key) for pattern in patterns)
    ]
    assert sorted(unused) == []
