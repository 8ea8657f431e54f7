"""What a user does on the page, by the words that it shows."""

import os
import re
from pathlib import Path

from tools.page.chromium import LAPTOP, drop, wait_for_rest
from tools.page.packages import NODE_MODULES

_AXE = (NODE_MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8")
# A table's later rows are made as its first are, and would take most of the time.
_VIOLATIONS = """async () => {
    const options = { preload: false, resultTypes: ["violations"] };
    const { violations } = await axe.run({ exclude: ["tbody tr:nth-child(n + 3)"] }, options);
    return violations.map(({ id, nodes }) => `${id}: ${nodes.map((n) => n.html.slice(0, 80))}`);
}"""
_OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
_ZOOMED = {side: pixels // 2 for side, pixels in LAPTOP.items()}


class User:
    def __init__(self, page, folder):
        self.page, self.folder, self.errors = page, folder, []
        page.on("pageerror", lambda failure: self.errors.append(str(failure)))
        # A browser without a screen cannot show the dialogue, so files are downloaded.
        page.add_init_script("delete window.showSaveFilePicker; delete window.showOpenFilePicker")

    def wait(self):
        wait_for_rest(self.page)
        slow_start = self.page.locator(".alerts .warning", has_text="Edge")  # on a busy machine
        if slow_start.count():
            slow_start.get_by_role("button").dispatch_event("click")

    def drop(self, *paths):
        drop(self.page, *paths)
        self.wait()

    def go(self, name):
        self.page.get_by_role("navigation").get_by_role("link", name=name, exact=True).click()
        self.wait()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).first

    def press(self, name):
        self.button(name).click()
        self.wait()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def choose(self, label, option):
        self.field(label).select_option(label=option)
        self.wait()

    def download(self, name):
        with self.page.expect_download() as download:
            self.button(name).click()
        path = self.folder / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def text(self, selector="main"):
        return self.page.locator(selector).first.inner_text()

    def rows(self, selector="table"):
        rows = self.page.locator(selector).first.locator("tbody tr")
        return rows.evaluate_all("rows => rows.map((r) => [...r.cells].map((c) => c.textContent))")

    def inspect(self, name):
        """The view passes axe's checks, and fits at 200% zoom. `SCBPROJ_SHOTS` keeps pictures."""
        page = self.page
        if not page.evaluate("'axe' in window"):
            page.evaluate(_AXE)
        self._picture(name)
        violations = page.evaluate(_VIOLATIONS)
        assert not violations, f"{name}: {violations}"
        page.set_viewport_size(_ZOOMED)
        page.evaluate("new Promise((r) => requestAnimationFrame(() => requestAnimationFrame(r)))")
        overflow = page.evaluate(_OVERFLOW)
        self._picture(f"{name}-zoomed")
        page.set_viewport_size(LAPTOP)
        assert overflow <= 0, f"{name} is {overflow} pixels too wide"

    def _picture(self, name):
        if folder := os.environ.get("SCBPROJ_SHOTS"):
            size = self.page.viewport_size
            height = min(self.page.evaluate("document.documentElement.scrollHeight"), 1500)
            self.page.set_viewport_size(size | {"height": height})
            self.page.evaluate("scrollTo(0, 0)")
            self.page.wait_for_timeout(500)
            self.page.screenshot(path=Path(folder) / f"{name}.png")
            self.page.set_viewport_size(size)


def number(text):
    """A figure as the page shows it in Swedish."""
    return float(re.sub(r"[\s%]", "", text).replace("−", "-").replace(",", "."))
