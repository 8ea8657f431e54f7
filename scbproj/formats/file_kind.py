"""Tells a file's format from its content, whatever its name says."""

from scbproj.formats.cell_rows import Sheets
from scbproj.formats.decoding import decoded
from scbproj.formats.limits import Refusal, misnamed
from scbproj.formats.ods import Ods
from scbproj.formats.package import Package
from scbproj.formats.xlsx import Xlsx, links

_COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8")


def may_be_text(content: bytes) -> bool:
    """Whether the content starts like none of the other formats that we know."""
    return bool(content) and not content.startswith((b"PK", _COMPOUND, b"%PDF", *_PICTURES))


def open_sheets(content: bytes) -> Sheets:
    """The sheets in a file's `content`. Raises `Refusal` if it is no spreadsheet that we read."""
    if not content:
        raise Refusal("files.empty_file")
    if content.startswith(b"PK") and content[2:3] in (b"", b"\x03", b"\x05"):
        return _open_package(Package(content))
    if content.startswith(_COMPOUND):
        from scbproj.formats.xls import Xls

        return Xls(content)
    raise misnamed(_kind(content[:4096]))


def _open_package(package: Package) -> Sheets:
    if "mimetype" in package:
        if b"opendocument.spreadsheet" not in next(package.chunks("mimetype"), b""):
            raise misnamed("files.document")
        return Ods(package)
    if "_rels/.rels" not in package:
        raise Refusal("files.damaged") if "xl/workbook.xml" in package else misnamed("files.zip")
    main = next((part for kind, part in links(package, "").values() if "officeD" in kind), "")
    if main.endswith(".bin"):
        raise Refusal("files.xlsb")
    if main.startswith(("word/", "ppt/")):
        raise misnamed("files.document")
    return Xlsx(package, main)


def _kind(head: bytes) -> str:
    if head.startswith(b"%PDF"):
        return "files.pdf"
    if head.startswith(_PICTURES):
        return "files.picture"
    text = decoded(head) or "\0"
    if text.lstrip().lower().startswith(("<", "mime-version")):
        return "files.web_page"
    return "files.unknown" if "\0" in text else "files.text_file"
