"""The parts of an `.xlsx` file while they are being changed."""

import itertools
import posixpath
import re
import zipfile
from pathlib import Path
from xml.dom.minidom import Document, Element

from defusedxml.minidom import parseString

from scbproj.formats import limits
from scbproj.formats.package import part_key
from scbproj.formats.xlsx import Xlsx, link_target, links_part

_TYPES = "[Content_Types].xml"
_NO_LINKS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_OFFICE = "application/vnd.openxmlformats-officedocument."
_NAMES = {
    "worksheet": "xl/worksheets/sheet{}.xml",
    "styles": "xl/styles{}.xml",
    "comments": "xl/comments{}.xml",
    "vmlDrawing": "xl/drawings/vmlDrawing{}.vml",
}
_CONTENT_TYPES = {"vmlDrawing": f"{_OFFICE}vmlDrawing"}
_MACROS = ("vbaProject", "xlMacrosheet", "xlIntlMacrosheet")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Parts:
    """`parts[name]` is a part's text, and `parts.tree(name)` a small part's elements."""

    def __init__(self, book: Xlsx) -> None:
        self.package = book.package
        self.workbook = book.workbook
        self.sheets = dict(book.sheet_parts)
        self._names = {part_key(name): name for name in book.package.names}
        self._changed: dict[str, str | Document] = {}
        # Strict files have other namespaces than usual ones.
        self.namespace = self.tree(self.workbook).namespaceURI or ""
        main = next(link for link in self._links("") if _kind(link) == "officeDocument")
        self.link_namespace = main.getAttribute("Type").rpartition("/")[0]

    def __getitem__(self, name: str) -> str:
        changed = self._changed.get(part_key(name))
        if isinstance(changed, str):
            return changed
        limits.hold(self.package.size(name), limits.SHEET_BYTES, "files.limit_sheet")
        return b"".join(self.package.chunks(name)).decode(errors="surrogateescape")

    def __setitem__(self, name: str, text: str) -> None:
        self._names.setdefault(part_key(name), name)
        self._changed[part_key(name)] = text

    def tree(self, name: str) -> Element:
        """A part's root. Changes to it are saved."""
        document = self._changed.get(part_key(name))
        if not isinstance(document, Document):
            text = self[name].encode(errors="surrogateescape")
            limits.hold(len(text), limits.INDEX_BYTES, "files.limit_index")
            document = self._changed[part_key(name)] = parseString(text)
        return children(document)[0]

    def linked(self, source: str, kind: str = "", *, link_id: str = "") -> str | None:
        """The part that `source` refers to, by its kind or by the reference's id."""
        for link in self._links(source):
            if _kind(link) == kind or link.getAttribute("Id") == link_id:
                target = link_target(self.package, source, link.getAttribute("Target"))
                return target if part_key(target) in self._names else None
        return None

    def add(self, source: str, kind: str, text: str) -> tuple[str, str]:
        """Add a part that `source` refers to. Gives its name and the reference's id."""
        taken = {link.getAttribute("Id") for link in self._links(source)}
        link_id = next(f"rId{n}" for n in itertools.count(1) if f"rId{n}" not in taken)
        names = map(_NAMES[kind].format, itertools.count(1))
        name = next(name for name in names if part_key(name) not in self._names)
        self[name] = text
        if part_key(links_part(source)) not in self._names:
            self[links_part(source)] = _NO_LINKS
        target = posixpath.relpath(f"/{name}", posixpath.dirname(f"/{source}"))
        link = {"Id": link_id, "Type": f"{self.link_namespace}/{kind}", "Target": target}
        append(self.tree(links_part(source)), "Relationship", **link)
        self._declare(name, _CONTENT_TYPES.get(kind, f"{_OFFICE}spreadsheetml.{kind}+xml"))
        return name, link_id

    def remove(self, source: str, name: str) -> None:
        """Remove a part, and `source`'s reference to it."""
        for link in self._links(source):
            if link_target(self.package, source, link.getAttribute("Target")) == name:
                discard(link)
        for part in (name, links_part(name)):
            self._names.pop(part_key(part), None)
            self._declare(part, None)

    def drop_macros(self) -> None:
        """Excel refuses to open a file named `.xlsx` that is of any other type."""
        for kind in _MACROS:
            if part := self.linked(self.workbook, kind):
                self.remove(self.workbook, part)
        self._declare(self.workbook, f"{_OFFICE}spreadsheetml.sheet.main+xml")

    def save(self, path: Path, comment: bytes) -> None:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
            package.comment = comment
            for key, name in self._names.items():
                changed = self._changed.get(key)
                with package.open(name, "w") as part:
                    if changed is None:
                        part.writelines(self.package.chunks(name))
                    elif isinstance(changed, str):
                        part.write(changed.encode(errors="surrogateescape"))
                    else:
                        part.write(changed.toxml("UTF-8", standalone=True))

    def _links(self, source: str) -> list[Element]:
        name = links_part(source)
        return children(self.tree(name)) if part_key(name) in self._names else []

    def _declare(self, name: str, content_type: str | None) -> None:
        types = self.tree(_TYPES)
        for override in children(types):
            if part_key(override.getAttribute("PartName")) == part_key(name):
                discard(override)
        if content_type:
            append(types, "Override", PartName=f"/{name}", ContentType=content_type)


def children(parent: Element | Document) -> list[Element]:
    return [child for child in parent.childNodes if isinstance(child, Element)]


def find(parent: Element, tag: str) -> list[Element]:
    """The elements named `tag` at any depth, in `parent`'s own namespace."""
    return list(parent.getElementsByTagName(_prefixed(parent, tag)))


def append(parent: Element, tag: str, text: str = "", /, **attributes: str) -> Element:
    document = parent.ownerDocument or Document()
    child = document.createElement(_prefixed(parent, tag))
    for name, value in attributes.items():
        child.setAttribute(name, value)
    if text:
        child.appendChild(document.createTextNode(storable(text)))
    return parent.appendChild(child)


def discard(element: Element) -> None:
    if isinstance(element.parentNode, Element):
        element.parentNode.removeChild(element)


def storable(text: str) -> str:
    """Text with what XML cannot hold written as Excel writes it."""
    return _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _prefixed(parent: Element, tag: str) -> str:
    return "".join(parent.tagName.rpartition(":")[:2]) + tag


def _kind(link: Element) -> str:
    return link.getAttribute("Type").rpartition("/")[2]
