"""What the page needs before Python has started. The builder reads it, with no numpy installed."""

from scbproj.catalogue import entries
from scbproj.version import __version__

SCB_ORIGIN = "https://statistikdatabasen.scb.se"


def page_constants() -> dict[str, object]:
    return {"version": __version__, "texts": entries("page"), "areas": []}
