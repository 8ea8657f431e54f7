"""Comments on cells. Their texts stand in one part, and their boxes in a drawing (VML)."""

import re
from collections.abc import Collection, Mapping
from xml.dom.minidom import Element, Text

from scbproj.formats.grid import address, position
from scbproj.formats.marking.marked_cells import Position
from scbproj.formats.marking.parts import Parts, append, children, discard, find

# Ours is the text from this sign on, also where it follows a user's own comment.
_SIGN = "[scbproj]"
_LINE_CHARACTERS = 48
_SPACES = {
    "v": "urn:schemas-microsoft-com:vml",
    "o": "urn:schemas-microsoft-com:office:office",
    "x": "urn:schemas-microsoft-com:office:excel",
}
_NO_BOXES = (
    '<xml><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="1"/></o:shapelayout></xml>'
)
_BOX_TYPE = (
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202"'
    ' path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    '<v:shape id="_x0000_s{number}" type="#_x0000_t202" style="position:absolute;margin-left:60pt;'
    'margin-top:2pt;width:260pt;height:{height}pt;z-index:1;visibility:hidden"'
    ' fillcolor="#ffffe1" o:insetmode="auto">'
    '<v:fill color2="#ffffe1"/><v:path o:connecttype="none"/><v:textbox/>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>'
    "<x:AutoFill>False</x:AutoFill><x:Row>{row}</x:Row><x:Column>{column}</x:Column>"
    "</x:ClientData></v:shape>"
)
_SHAPE = re.compile(r"<(\w+):shape\s.*?</\1:shape>", re.DOTALL)
_NOTE_AT = re.compile(r"""ObjectType=["']Note.*?:Row>\s*(\d+).*?:Column>\s*(\d+)""", re.DOTALL)
_AFTER_DRAWING = re.compile(
    r"<(?:\w+:)?(?:legacyDrawingHF|drawingHF|picture|oleObjects|controls|webPublishItems"
    r"|tableParts|extLst|AlternateContent)\b"
)
_TAG = re.compile(r"<(/?)[^<>]*?(/?)>")


def set_comments(parts: Parts, sheet: str, texts: Mapping[Position, str]) -> None:
    """Replace our comments on a sheet. The user's own stay."""
    part = parts.linked(sheet, "comments")
    if part is None:
        if not texts:
            return
        empty = f'<comments xmlns="{parts.namespace}"><authors/><commentList/></comments>'
        part, _ = parts.add(sheet, "comments", empty)
    authors, listing = (find(parts.tree(part), tag)[0] for tag in ("authors", "commentList"))
    comments = {position(comment.getAttribute("ref")): comment for comment in children(listing)}
    stale = {cell for cell, comment in comments.items() if _unsign(comment)}
    for cell in stale:
        discard(comments.pop(cell))
    new = {cell: text for cell, text in texts.items() if cell not in comments}
    author = str(len(children(authors)))
    if new:
        append(authors, "author", "scbproj")
    for cell, text in texts.items():
        if cell in new:
            comments[cell] = append(listing, "comment", ref=address(*cell), authorId=author)
            append(comments[cell], "text")
        signed = f"{_SIGN} {text}" if cell in new else f"\n{_SIGN} {text}"
        append(
            append(find(comments[cell], "text")[0], "r"), "t", signed, **{"xml:space": "preserve"}
        )
    if new or stale:
        _set_boxes(parts, sheet, new, stale)
    if not comments:
        parts.remove(sheet, part)


def _unsign(comment: Element) -> bool:
    """Take our text out of a comment, and tell whether that was all of it."""
    is_ours, kept = False, ""
    for node in (node for piece in find(comment, "t") for node in piece.childNodes):
        if isinstance(node, Text):
            before, sign, _ = node.data.partition(_SIGN)
            node.data = "" if is_ours else before.removesuffix("\n") if sign else before
            is_ours = is_ours or bool(sign)
            kept += node.data
    return is_ours and not kept.strip()


def _set_boxes(
    parts: Parts, sheet: str, new: Mapping[Position, str], stale: Collection[Position]
) -> None:
    """Excel's drawings are not always well-formed XML, so they are changed as text."""

    def unless_stale(shape: re.Match[str]) -> str:
        at = _NOTE_AT.search(shape[0])
        return "" if at and (int(at[1]), int(at[2])) in stale else shape[0]

    part = _drawing(parts, sheet)
    drawing = _SHAPE.sub(unless_stale, parts[part])
    for prefix, space in _SPACES.items():
        if f"xmlns:{prefix}=" not in drawing:
            drawing = drawing.replace("<xml", f'<xml xmlns:{prefix}="{space}"', 1)
    boxes = [] if 'id="_x0000_t202"' in drawing else [_BOX_TYPE]
    last = max(map(int, re.findall(r"_x0000_s(\d+)", drawing)), default=1024)
    for number, ((row, column), text) in enumerate(new.items(), last + 1):
        lines = sum(len(line) // _LINE_CHARACTERS + 1 for line in text.splitlines())
        boxes.append(_BOX.format(number=number, height=14 * lines + 20, row=row, column=column))
    parts[part] = "".join([drawing[: drawing.rindex("</xml>")], *boxes, "</xml>"])


def _drawing(parts: Parts, sheet: str) -> str:
    """The part that holds a sheet's boxes, which is made if there is none."""
    xml = parts[sheet]
    present = re.search(r"""<(?:\w+:)?legacyDrawing\s[^>]*?:id=["']([^"']+)""", xml)
    if present and (part := parts.linked(sheet, link_id=present[1])):
        return part
    part, link_id = parts.add(sheet, "vmlDrawing", _NO_BOXES)
    spaces = f'xmlns="{parts.namespace}" xmlns:r="{parts.link_namespace}"'
    at = _place_of_drawing(xml)
    parts[sheet] = f'{xml[:at]}<legacyDrawing {spaces} r:id="{link_id}"/>{xml[at:]}'
    return part


def _place_of_drawing(xml: str) -> int:
    """Excel insists on the order of a sheet's outermost elements."""
    depth = 0
    for tag in _TAG.finditer(xml, xml.rindex("sheetData")):
        if not depth and (tag[1] or _AFTER_DRAWING.match(tag[0])):
            return tag.start()
        depth += -1 if tag[1] else 0 if tag[2] else 1
    raise ValueError("the sheet does not end")
