"""The manual's picture of the page: `python -m tools.page.screenshot docs/page.png`.

It shows the built page that `SCBPROJ_PAGE` names, or else `scbproj.html`.
"""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from scbproj.commands.new_workbook import example, example_boundaries
from tools.page.chromium import chromium, drop, new_tab, wait_for_rest

if __name__ == "__main__":
    with TemporaryDirectory() as folder, chromium() as browser:
        workbook = Path(folder) / "kommun.xlsx"
        example("municipality").write_workbook(workbook)
        boundaries = workbook.with_suffix(".geojson")
        boundaries.write_bytes(example_boundaries("municipality") or b"")
        page = new_tab(browser)
        page.set_viewport_size({"width": 1366, "height": 788})
        page.goto(Path(os.environ.get("SCBPROJ_PAGE", "scbproj.html")).resolve().as_uri())
        drop(page, workbook, boundaries)
        page.get_by_role("link", name="Kartor").click()
        page.get_by_label("Visa", exact=True).select_option(label="6–15 år")
        wait_for_rest(page)
        for slow_start in page.locator(".alerts button").all():  # on a busy machine
            slow_start.click()
        page.locator('[data-area="1"]').first.hover()
        page.screenshot(path=sys.argv[1])
