"""The sheet that a marked copy gains."""

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet

PROBLEMS = Sheet("problems", Text("Att rätta", "To mend"), "info")

SHEETS: tuple[Sheet, ...] = (PROBLEMS,)
