"""What the page's benchmarks read from a browser tab: when it has redrawn, and its memory."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.measuring import MEGABYTE

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Locator, Page

_REDRAWN = """async ([selector, before]) => {
    const deadline = performance.now() + 60_000;
    while (performance.now() < deadline) {
        const drawn = document.querySelector(selector)?.innerHTML;
        if (drawn && drawn !== before) return drawn;
        await new Promise(requestAnimationFrame);
    }
    throw new Error(`${selector} was not redrawn within a minute`);
}"""
_MOVE_SLIDER = f"""async (slider, [selector, value]) => {{
    const [before, began] = [document.querySelector(selector).innerHTML, performance.now()];
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
    await ({_REDRAWN})([selector, before]);
    return (performance.now() - began) / 1000;
}}"""


def redrawn(page: "Page", selector: str, before: str = "") -> str:
    """Wait until the drawing at this selector differs from `before`, and return it."""
    return page.evaluate(_REDRAWN, [selector, before])


def slider_seconds(slider: "Locator", value: int, selector: str) -> float:
    """The time from moving the slider to the value until the drawing has changed."""
    return slider.evaluate(_MOVE_SLIDER, [selector, value])


def peak_megabytes(browser: "Browser") -> float:
    """Of the process that holds the page and its worker. Only Linux tells it."""
    processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    tabs = [Path(f"/proc/{each['id']}/status") for each in processes if each["type"] == "renderer"]
    kilobytes = [int(re.findall(r"VmHWM:\s*(\d+)", tab.read_text())[0]) for tab in tabs]
    return max(kilobytes) * 1024 / MEGABYTE
