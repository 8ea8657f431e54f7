"""The document's styles. All formatting is here, so that a user can restyle it in one place."""

from scbproj.catalogue import Language
from scbproj.formats.excel import styles
from scbproj.formats.word.word_markup import TEXT_WIDTH, part

LOCALES: dict[Language, str] = {"sv": "sv-SE", "en": "en-GB"}
INK, MUTED, NAVY, FAINT, BLUE, TINT = (
    colour.removeprefix("#").upper()
    for colour in (
        *(styles.INK, styles.MUTED, styles.NAVY, styles.FAINT),
        *(styles.PALETTE[0], styles.tint(styles.NAVY, 0.07)),
    )
)
TABLE_POINTS, CELL_MARGIN = 9, 70

_KEEP = "<w:keepNext/><w:keepLines/>"


def _font(points: float, colour: str = INK, *, bold: bool = False) -> str:
    weight = "<w:b/>" if bold else ""
    return f'{weight}<w:color w:val="{colour}"/><w:sz w:val="{round(2 * points)}"/>'


def _spacing(before: int, after: int, line: int = 240) -> str:
    """In points; `line` in 240ths of a line."""
    around = f'w:before="{20 * before}" w:after="{20 * after}"'
    return f'<w:spacing {around} w:line="{line}" w:lineRule="auto"/>'


def _border(side: str, colour: str, eighths: int, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'


def _shade(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def _numbered(list_id: int, level: int = 0) -> str:
    return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{list_id}"/></w:numPr>'


def _tabs(left: int | None, leader: str = "dot") -> str:
    first = f'<w:tab w:val="left" w:pos="{left}"/>' if left else ""
    return (
        f'<w:tabs>{first}<w:tab w:val="right" w:leader="{leader}" w:pos="{TEXT_WIDTH}"/></w:tabs>'
    )


_CENTRED, _RIGHT = '<w:jc w:val="center"/>', '<w:jc w:val="right"/>'
_NEW_PAGE = _KEEP + "<w:pageBreakBefore/>"
_RULE_BELOW = f"<w:pBdr>{_border('bottom', BLUE, 8, 6)}</w:pBdr>"

_PARAGRAPH_STYLES = {
    # The style's id: its name, its paragraph's properties and its font. Word translates the names
    # of its own styles.
    "BodyText": ("Body Text", _spacing(0, 8, 269), ""),
    "Title": (
        "Title",
        f"<w:pBdr>{_border('bottom', BLUE, 24, 14)}</w:pBdr>{_spacing(190, 16)}",
        _font(34, NAVY, bold=True),
    ),
    "Subtitle": ("Subtitle", _spacing(0, 24), _font(20, BLUE)),
    "CoverNote": ("Cover Note", _spacing(0, 6), _font(12, MUTED)),
    "TOCHeading": (
        "TOC Heading",
        _NEW_PAGE + _RULE_BELOW + _spacing(0, 14),
        _font(20, NAVY, bold=True),
    ),
    "TOC1": ("toc 1", _tabs(440) + _spacing(7, 1), _font(11, NAVY, bold=True)),
    "TOC2": ("toc 2", _tabs(1000) + _spacing(0, 1) + '<w:ind w:left="440"/>', _font(10)),
    "Heading1": (
        "heading 1",
        _KEEP + _numbered(1) + _RULE_BELOW + _spacing(28, 12) + '<w:outlineLvl w:val="0"/>',
        _font(20, NAVY, bold=True),
    ),
    "Heading2": (
        "heading 2",
        _KEEP + _numbered(1, 1) + _spacing(16, 6) + '<w:outlineLvl w:val="1"/>',
        _font(14, BLUE, bold=True),
    ),
    "Lead": ("Lead", _spacing(0, 12, 269), _font(13, NAVY)),
    "ListBullet": ("List Bullet", _numbered(2) + _spacing(0, 5, 259), ""),
    "Caption": ("caption", _KEEP + _spacing(12, 4), _font(10, NAVY, bold=True)),
    "Figure": ("Figure", "<w:keepLines/>" + _spacing(0, 6) + _CENTRED, ""),
    "MapText": ("Map Text", _spacing(0, 0, 216) + _CENTRED, _font(8)),
    "Note": ("Note", "<w:keepLines/>" + _spacing(3, 10), _font(8.5, MUTED)),
    "AfterTable": ("After Table", _spacing(0, 0), _font(8.5)),
    "TableText": ("Table Text", _spacing(0, 0), _font(TABLE_POINTS)),
    "TableNumber": ("Table Number", _spacing(0, 0) + _RIGHT, _font(TABLE_POINTS)),
    "TableHeading": (
        "Table Heading",
        _KEEP + _spacing(1, 1),
        _font(TABLE_POINTS, "FFFFFF", bold=True),
    ),
    "KeyNumber": ("Key Number", _KEEP + _spacing(8, 0) + _CENTRED, _font(18, NAVY, bold=True)),
    "KeyLabel": ("Key Label", _spacing(0, 8) + _CENTRED, _font(9.5, MUTED)),
    "Footer": ("footer", _tabs(None, "none") + _spacing(0, 0), _font(8.5, MUTED)),
}

_MARGINS = "".join(
    f'<w:{side} w:w="{width}" w:type="dxa"/>'
    for side, width in (("top", 25), ("left", CELL_MARGIN), ("bottom", 25), ("right", CELL_MARGIN))
)
_TABLE_STYLES = (
    '<w:style w:type="table" w:customStyle="1" w:styleId="ReportTable">'
    '<w:name w:val="Report Table"/><w:tblPr><w:tblBorders>'
    f"{_border('bottom', NAVY, 6)}{_border('insideH', FAINT, 4)}</w:tblBorders>"
    f"<w:tblCellMar>{_MARGINS}</w:tblCellMar></w:tblPr>"
    f'<w:tblStylePr w:type="firstRow"><w:tcPr>{_shade(NAVY)}</w:tcPr></w:tblStylePr></w:style>'
    '<w:style w:type="table" w:customStyle="1" w:styleId="KeyNumbers">'
    '<w:name w:val="Key Numbers"/><w:tblPr><w:tblBorders>'
    f"{_border('insideV', 'FFFFFF', 36)}</w:tblBorders></w:tblPr>"
    f'<w:tblStylePr w:type="firstRow"><w:tcPr>{_shade(TINT)}</w:tcPr></w:tblStylePr></w:style>'
)


def styles_part(language: Language) -> str:
    defaults = (
        "<w:docDefaults><w:rPrDefault><w:rPr>"
        '<w:rFonts w:ascii="Calibri" w:hAnsi="Calibri" w:eastAsia="Calibri" w:cs="Calibri"/>'
        f'{_font(11)}<w:lang w:val="{LOCALES[language]}"/></w:rPr></w:rPrDefault>'
        "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal">'
        '<w:name w:val="Normal"/><w:qFormat/></w:style>'
    )
    paragraphs = "".join(
        f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/><w:next w:val="{key if key == "ListBullet" else "BodyText"}"/>'
        f"<w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{font}</w:rPr></w:style>"
        for key, (name, layout, font) in _PARAGRAPH_STYLES.items()
    )
    return part("styles", defaults + paragraphs + _TABLE_STYLES)


def numbering_part() -> str:
    """List 1 numbers the headings, and list 2 has the bullets."""

    def level(index: int, kind: str, style: str, text: str, indent: int) -> str:
        return (
            f'<w:lvl w:ilvl="{index}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/>'
            f'<w:pStyle w:val="{style}"/><w:lvlText w:val="{text}"/><w:lvlJc w:val="left"/>'
            f'<w:pPr><w:ind w:left="{indent}" w:hanging="{indent}"/></w:pPr></w:lvl>'
        )

    lists = {
        1: level(0, "decimal", "Heading1", "%1", 680)
        + level(1, "decimal", "Heading2", "%1.%2", 680),
        2: level(0, "bullet", "ListBullet", "•", 340),
    }
    kinds = (
        f'<w:abstractNum w:abstractNumId="{n}">{xml}</w:abstractNum>' for n, xml in lists.items()
    )
    uses = (f'<w:num w:numId="{n}"><w:abstractNumId w:val="{n}"/></w:num>' for n in lists)
    return part("numbering", "".join([*kinds, *uses]))
