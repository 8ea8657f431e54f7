"""What the page needs before Python has started. The builder reads it, with no numpy installed."""

from scbproj.catalogue import entries
from scbproj.formats.limits import FILE_BYTES
from scbproj.importing.swedish_regions import region_names
from scbproj.version import __version__

SCB_ORIGIN = "https://statistikdatabasen.scb.se"
BOUNDARIES_ORIGIN = "https://geodata.scb.se"


def page_constants() -> dict[str, object]:
    by_name = sorted(region_names().items(), key=lambda region: region[1])
    areas = [{"code": code, "name": name} for code, name in by_name]
    labels = {
        f"{area}.{name}": text
        for area in ("maps", "preview")
        for name, text in entries(area).items()
    }
    return {
        "version": __version__,
        "texts": entries("page") | labels,
        "areas": areas,
        "largestFile": FILE_BYTES,
    }
