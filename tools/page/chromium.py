"""Drives the built page in Chromium, from file://, for the tests, the benchmark and the picture."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

LAPTOP = {"width": 1366, "height": 680}
"""What is left of a small laptop's screen inside the browser."""
_PATIENCE_MS = 90_000
_NO_NETWORK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
_IS_AT_REST = """() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(() =>
    resolve(!document.querySelector('.activity, [aria-busy=true]')), 50)))"""


@contextmanager
def chromium() -> Iterator[Browser]:
    """The one on the PATH, or in `SCBPROJ_CHROMIUM`. It can look up no host, so not SCB either."""
    program = os.environ.get("SCBPROJ_CHROMIUM") or shutil.which("chromium")
    if not program:
        raise FileNotFoundError("chromium is not on the PATH; SCBPROJ_CHROMIUM may name it")
    with sync_playwright() as playwright:
        arguments = [_NO_NETWORK, "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=program, args=arguments)
        try:
            yield browser
        finally:
            browser.close()


def new_tab(browser: Browser, locale: str = "sv-SE", scale: float = 1) -> Page:
    context = browser.new_context(locale=locale, viewport=LAPTOP, device_scale_factor=scale)
    context.set_default_timeout(_PATIENCE_MS)
    context.route("https://**/*", lambda route: route.abort())
    return context.new_page()


def drop(page: Page, *paths: Path) -> None:
    """As from the desktop: the page gets handles to the real files."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path.resolve()) for path in paths], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": 600, "y": 60, "data": data})
    session.detach()


def save_as_excel_does(path: Path, content: bytes) -> None:
    """Write another file, and rename it over the old one."""
    temporary = path.with_suffix(".tmp")
    temporary.write_bytes(content)
    temporary.replace(path)


def wait_for_rest(page: Page) -> None:
    """Until the worker has nothing to do, twice running, since an answer may lead to a request."""
    for _ in range(2):
        while not page.evaluate(_IS_AT_REST):
            page.locator(".activity, [aria-busy=true]").first.wait_for(state="detached")
