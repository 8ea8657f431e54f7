"""The parts of a .docx file, and the archive that holds them."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from scbproj.document.chapters import Report
from scbproj.formats.excel.single_chart import SingleChart
from scbproj.formats.word import word_markup as markup
from scbproj.formats.word.word_markup import DECLARATION, RELATIONSHIPS, SCHEMAS, escaped
from scbproj.formats.word.word_styles import LOCALES, numbering_part, styles_part
from scbproj.version import __version__

_TYPE = "application/vnd.openxmlformats-"
_SETTINGS = (
    '<w:updateFields w:val="true"/><w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)


def save(
    target: Path | IO[bytes], report: Report, body: str, charts: Sequence[SingleChart]
) -> None:
    own = {
        "styles": styles_part(report.language),
        "numbering": numbering_part(),
        "settings": markup.part("settings", _SETTINGS),
        "footer": _footer(report),
    }
    parts: dict[str, str | bytes] = {f"word/{name}.xml": xml for name, xml in own.items()}
    types = {f"word/{name}.xml": f"officedocument.wordprocessingml.{name}" for name in own}
    related = {name: (f"{RELATIONSHIPS}/{name}", f"{name}.xml") for name in own}
    for number, chart in enumerate(charts, start=1):
        name = f"chart{number}"
        embedded = {"data": (f"{RELATIONSHIPS}/package", f"../embeddings/{name}.xlsx")}
        parts[f"word/charts/{name}.xml"] = _linked(chart.xml, LOCALES[report.language])
        parts[f"word/charts/_rels/{name}.xml.rels"] = _relationships(embedded)
        parts[f"word/embeddings/{name}.xlsx"] = chart.workbook
        types[f"word/charts/{name}.xml"] = "officedocument.drawingml.chart"
        related[name] = (f"{RELATIONSHIPS}/chart", f"charts/{name}.xml")
    types["word/document.xml"] = "officedocument.wordprocessingml.document.main"
    types["docProps/core.xml"] = "package.core-properties"
    top = {
        "document": (f"{RELATIONSHIPS}/officeDocument", "word/document.xml"),
        "core": (
            f"{SCHEMAS}/package/2006/relationships/metadata/core-properties",
            "docProps/core.xml",
        ),
    }
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", _content_types(types))
        archive.writestr("_rels/.rels", _relationships(top))
        archive.writestr("docProps/core.xml", _properties(report))
        archive.writestr("word/document.xml", body)
        archive.writestr("word/_rels/document.xml.rels", _relationships(related))
        for name, content in parts.items():
            archive.writestr(name, content)


def _footer(report: Report) -> str:
    """It has the notes too, so that a page read by itself says if it is modelled."""
    title = " – ".join(filter(None, (report.title, report.subtitle)))
    runs = markup.run(title) + markup.TAB + markup.field("PAGE", "")
    notes = markup.paragraph("Footer", markup.run(" ".join(report.notes))) if report.notes else ""
    return markup.part("ftr", markup.paragraph("Footer", runs) + notes)


def _linked(chart: str, locale: str) -> str:
    """A sheet's chart as a document's: tied to its embedded workbook, with no page set-up.

    It gets smaller text, and numbers with the marks of the document's language.
    """
    chart, _ = chart.split("<c:printSettings>")
    language = f'<c:lang val="{locale}"/>'
    data = '<c:externalData r:id="data"><c:autoUpdate val="0"/></c:externalData>'
    chart = chart.replace('<c:lang val="en-US"/>', language).replace('sz="1000"', 'sz="900"')
    if (
        "<c:dateAx>" in chart
    ):  # LibreOffice takes the axis for one of dates only if the years say so
        chart = re.sub("(<c:cat>.*?<c:formatCode>)General", r"\1yyyy", chart)
    if locale == LOCALES["sv"]:
        chart = chart.replace('formatCode="#', 'formatCode="[$-41D]#')
    return chart + data + "</c:chartSpace>"


def _relationships(targets: Mapping[str, tuple[str, str]]) -> str:
    """From each one's id, type and target."""
    listed = "".join(
        f'<Relationship Id="{key}" Type="{kind}" Target="{target}"/>'
        for key, (kind, target) in targets.items()
    )
    namespace = f"{SCHEMAS}/package/2006/relationships"
    return f'{DECLARATION}<Relationships xmlns="{namespace}">{listed}</Relationships>'


def _content_types(types: Mapping[str, str]) -> str:
    listed = "".join(
        f'<Override PartName="/{name}" ContentType="{_TYPE}{kind}+xml"/>'
        for name, kind in types.items()
    )
    return (
        f'{DECLARATION}<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
        f'<Default Extension="xlsx" ContentType="{_TYPE}officedocument.spreadsheetml.sheet"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{listed}</Types>'
    )


def _properties(report: Report) -> str:
    return (
        f'{DECLARATION}<cp:coreProperties xmlns:dc="http://purl.org/dc/elements/1.1/" '
        f'xmlns:cp="{SCHEMAS}/package/2006/metadata/core-properties">'
        f"<dc:title>{escaped(report.title)}</dc:title>"
        f"<dc:description>scbproj {__version__}</dc:description>"
        f"<dc:language>{LOCALES[report.language]}</dc:language></cp:coreProperties>"
    )
