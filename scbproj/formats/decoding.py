"""Bytes into text."""

from collections.abc import Sequence

_UNICODE = ("utf-8", "utf-8-sig", "utf-16")
CODE_PAGES = ("cp1252", "mac_roman", "cp850")
"""Those that Excel saves CSV in: Windows, Macintosh and MS-DOS."""


def decoded(
    content: bytes, code_pages: Sequence[str] = CODE_PAGES, errors: str = "replace"
) -> str | None:
    """The text in a file, as Unicode or in one of the code pages, or `None` if it is no text."""
    import chardet  # it takes a while to load, and a workbook does not need it

    found = chardet.detect(
        content,
        max_bytes=len(content),
        include_encodings=(*_UNICODE, *code_pages),
        no_match_encoding=code_pages[0],
    )
    return content.decode(found["encoding"], errors) if found["encoding"] else None
