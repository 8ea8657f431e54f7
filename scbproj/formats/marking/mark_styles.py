"""The cell styles that marks need. A mark is known by its colour, whoever has saved it since."""

from xml.dom.minidom import Element

from scbproj.formats.marking.parts import Parts, append, children, find

# A shade off Excel's own red and yellow, so that a user's colours are never taken for marks.
_ERROR, _WARNING = "FFFFB9BD", "FFFFE78F"
_LINK = "FF0B5CAD"
_PLAIN = (
    '<fonts><font/></fonts><fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>'
    "<cellXfs><xf/></cellXfs>"
)


class Styles:
    """Takes the colour off earlier marks when it is made."""

    def __init__(self, parts: Parts) -> None:
        part = parts.linked(parts.workbook, "styles")
        if part is None:
            plain = f'<styleSheet xmlns="{parts.namespace}">{_PLAIN}</styleSheet>'
            part, _ = parts.add(parts.workbook, "styles", plain)
        self._fonts, self._fills, self._styles = (
            find(parts.tree(part), tag)[0] for tag in ("fonts", "fills", "cellXfs")
        )
        self._marked: dict[tuple[int, bool], int] = {}
        self._fill_numbers: dict[bool, str] = {}
        self._unmark()

    def marked(self, style: int, is_error: bool) -> int:
        """The style that is `style` with a mark's colour."""
        if (style, is_error) not in self._marked:
            styles = children(self._styles)
            copy = styles[style if style < len(styles) else 0].cloneNode(deep=True)
            assert isinstance(copy, Element)
            copy.setAttribute("fillId", self._fill(is_error))
            copy.setAttribute("applyFill", "1")
            self._styles.appendChild(copy)
            self._marked[style, is_error] = _last(self._styles)
        return self._marked[style, is_error]

    def text(
        self, size: int = 11, bold: bool = False, link: bool = False, wrap: bool = True
    ) -> int:
        """A new style for text."""
        font = append(self._fonts, "font")
        for tag in ["b"] * bold + ["u"] * link:
            append(font, tag)
        append(font, "sz", val=str(size))
        if link:
            append(font, "color", rgb=_LINK)
        append(font, "name", val="Calibri")
        numbers = {"numFmtId": "0", "fontId": str(_last(self._fonts)), "fillId": "0"}
        style = append(self._styles, "xf", **numbers, applyFont="1", applyAlignment="1")
        append(style, "alignment", vertical="top", wrapText=str(int(wrap)))
        return _last(self._styles)

    def _fill(self, is_error: bool) -> str:
        if is_error not in self._fill_numbers:
            pattern = append(append(self._fills, "fill"), "patternFill", patternType="solid")
            append(pattern, "fgColor", rgb=_ERROR if is_error else _WARNING)
            append(pattern, "bgColor", indexed="64")
            self._fill_numbers[is_error] = str(_last(self._fills))
        return self._fill_numbers[is_error]

    def _unmark(self) -> None:
        """A marked style gets back the fill of the first style that is otherwise like it."""
        marks = {
            str(number)
            for number, fill in enumerate(children(self._fills))
            for colour in find(fill, "fgColor")
            if colour.getAttribute("rgb").upper() in (_ERROR, _WARNING)
        }
        styles = children(self._styles)
        marked = [style for style in styles if style.getAttribute("fillId") in marks]
        fills = {_look(s): s.getAttribute("fillId") for s in reversed(styles) if s not in marked}
        for style in marked:
            style.setAttribute("fillId", fills.get(_look(style)) or "0")


def _look(style: Element) -> tuple[str, ...]:
    return tuple(map(style.getAttribute, ("numFmtId", "fontId", "borderId")))


def _last(items: Element) -> int:
    """The number of the item that was just added, which also sets the list's count."""
    count = len(children(items))
    items.setAttribute("count", str(count))
    return count - 1
