"""The terms in which sheets are declared."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from scbproj.catalogue import Text
from scbproj.document.page import Style
from scbproj.document.sheet import Sheet
from scbproj.formats.labels import fold

Kind = Literal[
    "text",
    "code",  # a region's code or name, as text
    "year",
    "ages",  # `7`, `20-34` or `80+`, read as (first, last); an open group's last is None
    "number",
    "choice",  # read as the key of one of `Field.choices`
]


@dataclass(frozen=True)
class Choice(Text):
    """A value in a drop-down, with other spellings that are read as it."""

    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a `Form`. An optional column that is left out, or empty, reads as `None`."""

    key: str
    name: Text
    kind: Kind
    help: Text
    required: bool = False
    """The column must be there, and filled in on every row."""
    gaps: bool = False
    """A cell may be empty or `..`, even if the column is required."""
    choices: Mapping[str, Text] = field(default_factory=dict)
    """A choice with the key `all` reads as `None`."""
    minimum: float | None = None
    maximum: float | None = None
    style: Style = "general"
    aliases: tuple[str, ...] = ()
    groups_rows: bool = False
    """A text that several rows share. One that is declared before a required field always is."""
    share_of_group: bool = False
    """A share that such rows usually have in common. Empty means 100%."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Form(Sheet):
    """A long table under a header row, whose columns and rows may stand in any order."""

    fields: tuple[Field, ...]
    about: Text
    """What the sheet is for. It stands above the table, and in the reference."""
    years_across: str = ""
    """The key of a number field that may also be given in a column for each year.

    Those columns then replace it and the field `year`, and each filled cell is a record.
    """
    has_total_row: bool = False
    """A record may be labelled `Totalt`. The form's own reader says what becomes of it."""


def spellings(name: Text, aliases: Sequence[str] = ()) -> set[str]:
    """The folded texts that stand for a name."""
    return {fold(text) for text in (name.sv, name.en, *aliases)}


_ALL = Choice("Alla", "All", ("båda", "both", "totalt", "total", "samtliga"))
YES_NO = {
    "yes": Choice("Ja", "Yes", ("j", "y", "x", "1", "sant", "true", "på", "on")),
    "no": Choice("Nej", "No", ("n", "0", "falskt", "false", "av", "off")),
}

# Columns that many forms share. Adapt them with `dataclasses.replace`.
USE = Field(
    "use",
    Text("Använd", "Use"),
    "choice",
    Text("Nej stänger av raden. Tomt betyder ja.", "No switches the row off. Empty means yes."),
    choices=YES_NO,
)
YEAR = Field(
    "year",
    Text("År", "Year"),
    "year",
    Text("Kalenderår. Tomt betyder alla år.", "Calendar year. Empty means every year."),
)
AGES = Field(
    "ages",
    Text("Ålder", "Age"),
    "ages",
    Text(
        "En ålder eller ett intervall: 7, 20-34 eller 80+. Tomt betyder alla åldrar.",
        "An age or a span: 7, 20-34 or 80+. Empty means all ages.",
    ),
    aliases=("Åldrar", "Ages"),
)
SEX = Field(
    "sex",
    Text("Kön", "Sex"),
    "choice",
    Text("Tomt betyder båda könen.", "Empty means both sexes."),
    choices={
        "men": Choice("Män", "Men", ("m", "male", "males", "pojkar", "boys")),
        "women": Choice("Kvinnor", "Women", ("k", "kvinna", "woman", "female", "females", "f")),
        "all": _ALL,
    },
)
ORIGIN = Field(
    "origin",
    Text("S/U-pop", "Origin"),
    "choice",
    Text(
        "S är inrikes och U utrikes födda. Tomt betyder båda.",
        "Native or foreign-born. Empty means both.",
    ),
    choices={
        "native": Choice("S", "Native", ("inrikes födda", "native-born")),
        "foreign": Choice("U", "Foreign", ("utrikes födda", "foreign-born")),
        "all": _ALL,
    },
    aliases=("S/U", "Ursprung"),
)
REGION = Field(
    "region",
    Text("Område", "Region"),
    "code",
    Text("Områdets kod. Tomt betyder alla områden.", "The region's code. Empty means all."),
    aliases=("Area", "Delområde"),
)
