"""Bytes into text."""

from collections.abc import Sequence

UNICODE = ("utf-8", "utf-8-sig", "utf-16")
CODE_PAGES = ("cp1252", "mac_roman", "cp850")
"""Those that Excel saves CSV in: Windows, Macintosh and MS-DOS."""


def decoded(content: bytes, encodings: Sequence[str] = (*UNICODE, *CODE_PAGES)) -> str | None:
    """The text in a file, in the likeliest of the encodings, or `None` if it is no text."""
    import chardet  # it takes a while to load, and a workbook does not need it

    found = chardet.detect(
        content, max_bytes=len(content), include_encodings=encodings, prefer_superset=True
    )
    return content.decode(found["encoding"], errors="replace") if found["encoding"] else None
