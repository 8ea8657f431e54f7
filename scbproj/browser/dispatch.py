"""The worker's one way into Python."""

import gc
import json
from collections.abc import Callable
from contextvars import copy_context
from importlib import import_module
from pathlib import Path
from typing import Any

from scbproj.browser.request import Json, Request
from scbproj.browser.serialising import problem_json
from scbproj.browser.xml_http import Http, browser_transport
from scbproj.catalogue import LANGUAGES, on_page
from scbproj.problems import InputError, Progress

HANDLERS = {
    "file_requests": ("identify", "example", "template"),
    "copy_requests": ("marked_copy", "keep_what_if"),
    "forecast_requests": ("run", "usable_options", "topic", "changes", "reasons", "scenario_names"),
    "export_requests": ("export",),
    "map_requests": ("map_view",),
    "what_if_requests": ("what_if",),
    "start_requests": ("start", "table_links"),
    "import_requests": ("import_tables",),
    "import_preview": ("preview_tables", "save_description"),
    "step_requests": ("estimate", "subareas", "followup", "rollover", "compare", "backtest"),
}
"""The functions in each module. A module is imported when first needed, for a quicker start."""


def prepare() -> None:
    """Import what opening a workbook needs, while the user is still looking for one."""
    gc.disable()  # importing makes many objects and no garbage
    for name in ("identify", "run"):
        _handler(name)
    gc.freeze()
    gc.enable()


def answer(text: str, output: str, progress: Progress, http: Http) -> str:
    """A refusal is an answer too. Any other exception is a fault, and ends the worker."""
    return copy_context().run(_answer, text, output, progress, http)


def _answer(text: str, output: str, progress: Progress, http: Http) -> str:
    on_page.set(True)
    asked = json.loads(text, object_hook=_with_paths)
    request = Request(asked["language"], Path(output), progress, browser_transport(http))
    try:
        value = _handler(asked["name"])(request, **asked["arguments"])
    except InputError as refused:
        value = None
        request.report(refused.problems, refused.file)
        for unfinished in request.output.iterdir():
            unfinished.unlink()
    problems = [
        {language: problem_json(problem, language) for language in LANGUAGES}
        for problem in request.problems
    ]
    return json.dumps({"value": value, "problems": problems}, allow_nan=False)


def _handler(name: str) -> Callable[..., object]:
    [module] = (module for module, names in HANDLERS.items() if name in names)
    handler: Callable[..., object] = getattr(import_module(f"scbproj.browser.{module}"), name)
    return handler


def _with_paths(item: Json) -> Any:
    """The page sends a file as `{"path": …}`, and has already put it there."""
    return Path(item["path"]) if list(item) == ["path"] else item
