"""The document's text: the cover, the table of contents and the chapters."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scbproj.catalogue import say
from scbproj.document.chapters import (
    AgePyramid,
    Block,
    Figure,
    Heading,
    KeyNumbers,
    Paragraph,
    Report,
)
from scbproj.document.maps import Map
from scbproj.document.page import Chart, Table
from scbproj.formats.excel.single_chart import SingleChart, single_chart
from scbproj.formats.word import word_markup as markup
from scbproj.formats.word.word_map import GROUP, map_size, map_xml
from scbproj.formats.word.word_markup import EMU_PER_PIXEL, escaped, field, paragraph, run
from scbproj.formats.word.word_tables import key_numbers_xml, table_xml

_STYLES = {"body": "BodyText", "lead": "Lead", "bullet": "ListBullet", "note": "Note"}
_KEEP, _NEW_PAGE = "<w:keepNext/>", "<w:pageBreakBefore/>"


class _Entry(NamedTuple):
    """A line in the table of contents."""

    level: int
    number: str
    text: str
    bookmark: str


class Body:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.charts: list[SingleChart] = []
        """Filled by `xml`. The first one's relationship is `chart1`."""
        self._entries: list[_Entry] = []
        self._counts: Counter[str] = Counter()

    def xml(self) -> str:
        """The summary has its page to itself, and the appendix begins on a new one."""
        chapters = []
        for index, chapter in enumerate(self.report.chapters):
            on_new_page = index <= 1 or index == len(self.report.chapters) - 1
            chapters.append(self._heading(1, chapter.title, _NEW_PAGE if on_new_page else ""))
            chapters += map(self._block, chapter.blocks, _kept_with_next(chapter.blocks))
        content = "".join([self._cover(), self._contents(), *chapters, _SECTION])
        return markup.part("document", f"<w:body>{content}</w:body>")

    def _cover(self) -> str:
        report = self.report
        lines = [("Title", report.title), ("Subtitle", report.subtitle)]
        lines += [("CoverNote", note) for note in report.notes]
        return "".join(paragraph(style, run(text)) for style, text in lines if text)

    def _contents(self) -> str:
        """The page numbers are fields, which are filled in when the document is opened.

        LibreOffice leaves them empty inside a field for the contents, so only Word is shown that.
        """
        lines = [paragraph("TOCHeading", run(say("chapters.contents", self.report.language)))]
        for entry in self._entries:
            page = field(f"PAGEREF {entry.bookmark} \\h", "")
            runs = markup.TAB.join([run(entry.number), run(entry.text), page])
            runs = f'<w:hyperlink w:anchor="{entry.bookmark}">{runs}</w:hyperlink>'
            if entry is self._entries[0]:
                runs = markup.for_word_only(markup.field_start('TOC \\o "1-2" \\h \\z \\u')) + runs
            if entry is self._entries[-1]:
                runs += markup.for_word_only(markup.FIELD_END)
            lines.append(paragraph(f"TOC{entry.level}", runs))
        return "".join(lines)

    def _heading(self, level: int, text: str, layout: str = "") -> str:
        counts = self._counts
        counts["chapter"] += level == 1
        counts["section"] = 0 if level == 1 else counts["section"] + 1
        number = f"{counts['chapter']}.{counts['section']}".removesuffix(".0")
        index = len(self._entries)
        self._entries.append(_Entry(level, number, text, f"_Toc{900000 + index}"))
        start = f'<w:bookmarkStart w:id="{index}" w:name="{self._entries[-1].bookmark}"/>'
        runs = f'{start}{run(text)}<w:bookmarkEnd w:id="{index}"/>'
        return paragraph(f"Heading{level}", runs, layout)

    def _block(self, block: Block, with_next: bool) -> str:
        keep = _KEEP * with_next
        match block:
            case Heading():
                return self._heading(2, block.text)
            case Paragraph():
                return paragraph(_STYLES[block.style], run(block.text), keep)
            case KeyNumbers():
                return key_numbers_xml(block) + paragraph("AfterTable", "", keep)
            case Table():
                after = paragraph("Note" if block.note else "AfterTable", run(block.note), keep)
                table = table_xml(block, self.report.language, with_next or bool(block.note))
                return self._caption("table", block.title) + table + after
            case Figure():
                drawing = paragraph("Figure", self._chart(block), _KEEP if block.note else keep)
                return self._caption("figure", block.caption) + drawing + _note(block.note, keep)
            case Map():  # with its note it may be more than a page
                caption = self._caption("figure", block.title)
                texts = block.title, block.alternative_text
                drawing = self._drawing(GROUP, map_xml(block), map_size(block), *texts)
                return caption + paragraph("Figure", drawing, keep) + _note(block.note, keep)

    def _caption(self, kind: str, text: str) -> str:
        self._counts[kind] += 1
        name = say(f"chapters.{kind}", self.report.language)
        number = field(f"SEQ {name} \\* ARABIC", str(self._counts[kind]))
        return paragraph("Caption", run(f"{name} ") + number + run(f". {text}"))

    def _chart(self, figure: Figure) -> str:
        size = _size(figure.chart)
        self.charts.append(single_chart(figure.chart, *size, self.report.language))
        kind, xml = (
            f"{markup.SCHEMAS}/drawingml/2006/chart",
            f'<c:chart r:id="chart{len(self.charts)}"/>',
        )
        return self._drawing(kind, xml, size, figure.caption, figure.alternative_text)

    def _drawing(self, kind: str, xml: str, size: tuple[int, int], title: str, text: str) -> str:
        self._counts["drawing"] += 1
        number = self._counts["drawing"]
        return (
            '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
            f'<wp:extent cx="{size[0] * EMU_PER_PIXEL}" cy="{size[1] * EMU_PER_PIXEL}"/>'
            f'<wp:docPr id="{number}" name="Figure {number}" title="{escaped(title)}" '
            f'descr="{escaped(text)}"/><wp:cNvGraphicFramePr/>'
            f'<a:graphic><a:graphicData uri="{kind}">{xml}</a:graphicData></a:graphic>'
            "</wp:inline></w:drawing></w:r>"
        )


def _note(text: str, layout: str) -> str:
    return paragraph("Note", run(text), layout) if text else ""


def _kept_with_next(blocks: Sequence[Block]) -> Iterator[bool]:
    """Whether each block stays with the next: text before a figure, or a whole section."""
    together = False
    for at, block in enumerate(blocks):
        if isinstance(block, Heading):
            together = block.together
        following = blocks[at + 1 : at + 3]
        if together and following:
            yield not isinstance(following[0], Heading)
        else:
            shown = next((b for b in following if not isinstance(b, Paragraph)), None)
            yield isinstance(block, Paragraph) and isinstance(shown, Figure | Map)


def _size(chart: Chart | AgePyramid) -> tuple[int, int]:
    """In pixels. LibreOffice stretches a long document's charts from 16:9, so they keep near it."""
    if isinstance(chart, AgePyramid) or (chart.horizontal and len(chart.categories.values) > 12):
        return markup.TEXT_WIDTH // 15, 400
    return 528, 297


_SECTION = (
    '<w:sectPr><w:footerReference w:type="default" r:id="footer"/>'
    f'<w:pgSz w:w="{markup.PAGE_WIDTH}" w:h="{markup.PAGE_HEIGHT}"/>'
    f'<w:pgMar w:top="{markup.MARGIN}" w:right="{markup.MARGIN}" w:bottom="{markup.MARGIN}" '
    f'w:left="{markup.MARGIN}" w:header="624" w:footer="624" w:gutter="0"/><w:titlePg/></w:sectPr>'
)
