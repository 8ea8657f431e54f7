"""Puts scripts, styles, texts and archives into one HTML file, under a content security policy."""

import base64
import hashlib
import json
from string import Template

from scbproj.browser.constants import BOUNDARIES_ORIGIN, SCB_ORIGIN, page_constants
from tools.page.archives import archives
from tools.page.licences import licences
from tools.page.packages import WEB, install_node_modules, run


def build(quick: bool = False) -> str:
    install_node_modules()
    bundled = json.loads(run("node", "bundle.mjs", *(["--readable"] if quick else [])))
    data = {"constants": page_constants(), "licences": licences(), "worker": bundled["worker"]}
    return Template((WEB / "page.html").read_text(encoding="utf-8")).substitute(
        policy=_policy(bundled["script"], bundled["style"]),
        style=bundled["style"],
        script=bundled["script"],
        data="\n".join(_json_element(name, value) for name, value in data.items()),
        archives="\n".join(_archive_element(*archive) for archive in archives(quick).items()),
    )


def _policy(script: str, style: str) -> str:
    """Only our own script and style run, and only SCB can be called. The worker inherits this."""
    rules = [
        "default-src 'none'",
        f"script-src {_hash(script)} 'wasm-unsafe-eval' blob:",
        "worker-src data: blob:",
        f"style-src {_hash(style)}",
        "img-src data:",
        "font-src data:",
        f"connect-src {SCB_ORIGIN} {BOUNDARIES_ORIGIN}",
        "form-action 'none'",
        "base-uri 'none'",
    ]
    return "; ".join(rules)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _json_element(name: str, value: object) -> str:
    text = json.dumps(value, ensure_ascii=False).replace("<", r"\u003c")
    return f'<script type="application/json" id="{name}">{text}</script>'


def _archive_element(name: str, content: bytes) -> str:
    text = base64.b64encode(content).decode()
    return f'<script type="application/gzip" id="archive-{name}">{text}</script>'
