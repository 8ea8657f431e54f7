"""A report as a Word document. Its XML is written here, since python-docx needs lxml."""

from pathlib import Path
from typing import IO

from scbproj.document.chapters import Report
from scbproj.formats.word.word_body import Body
from scbproj.formats.word.word_package import save


def draw_document(target: Path | IO[bytes], report: Report) -> None:
    body = Body(report)
    save(target, report, body.xml(), body.charts)
