"""The optional sheets of a history that has several regions."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.features.regions.sheets.regional_layout import FROM, TO
from scbproj.workbook.forms import ORIGIN, SEX, YEAR, Field, Form
from scbproj.workbook.history_layout import COUNTS

_YEAR = replace(YEAR, required=True, help=Text("Flyttens kalenderår.", "The move's calendar year."))
_SHARED = {field.key: field for field in COUNTS["moves_out"].fields}


def _end(field: Field, empty: Text) -> Field:
    meaning = Text(f"{field.help.sv} {empty.sv}", f"{field.help.en} {empty.en}")
    return replace(field, gaps=True, help=meaning)


_UNKNOWN = Text(
    "Är bara summorna kända lämnas den ena av Från och Till tom på varje rad.",
    "Where only the totals are known, leave one of From and To empty on every row.",
)
_OUTSIDE = Text("Tomt betyder utanför områdena.", "Empty means outside the regions.")

MERGERS = Form(
    "history_mergers",
    Text("Sammanslagningar", "Mergers"),
    "history",
    about=Text(
        "Områden som ska räknas ihop, alla år. Flyttningar inom det nya området faller bort.",
        "Regions to count as one, in every year. Moves inside the new region vanish.",
    ),
    fields=(
        Field(
            "old",
            Text("Tidigare område", "Old region"),
            "code",
            Text("Koden i historikens tabeller.", "The code in the history's tables."),
            required=True,
        ),
        Field(
            "new",
            Text("Ingår nu i", "Now part of"),
            "code",
            Text("En ny kod, eller ett annat områdes.", "A new code, or another region's."),
            required=True,
        ),
    ),
)
MOVES = Form(
    "history_routes",
    Text("Flyttningar mellan områden", "Moves between regions"),
    "history",
    about=Text(
        "Flyttningar mellan historikens egna områden. Ett områdes observerade in- och utflyttning "
        "ska omfatta dem också; det som återstår där gäller övriga landet.",
        "Moves between the history's own regions. A region's observed moves in and out must "
        "include them too; what is left there is with the rest of the country.",
    ),
    fields=(
        _YEAR,
        _SHARED["last_year"],
        _end(FROM, _UNKNOWN),
        _end(TO, _UNKNOWN),
        _SHARED["age"],
        SEX,
        ORIGIN,
        replace(
            _SHARED["value"],
            gaps=False,
            help=Text("Personer. En rad som saknas är 0.", "Persons. A missing row is 0."),
        ),
        _SHARED["age_basis"],
    ),
)
RECORDS = Form(
    "history_move_records",
    Text("Flyttposter", "Move records"),
    "history",
    about=Text(
        "En rad per flytt, i stället för bladet Flyttningar mellan områden. Bara var personen "
        "bodde vid årets början och slut räknas. Posterna kopieras aldrig till andra filer.",
        "One row for each move, in place of the sheet Moves between regions. Only where the person "
        "lived at the year's start and end counts. The records are never copied to other files.",
    ),
    fields=(
        Field(
            "person",
            Text("Person", "Person"),
            "text",
            Text(
                "Ett löpnummer som håller ihop en persons flyttar. Använd inte personnummer.",
                "A serial number that ties a person's moves together. Use no identity number.",
            ),
            required=True,
            aliases=("Löpnummer", "Löpnr", "Id"),
        ),
        _YEAR,
        _end(FROM, _OUTSIDE),
        _end(TO, _OUTSIDE),
        Field(
            "born",
            Text("Födelseår", "Year of birth"),
            "year",
            Text("Ger åldern vid årets slut.", "It gives the age at the year's end."),
            required=True,
        ),
        SEX,
        ORIGIN,
    ),
)

SHEETS: tuple[Sheet, ...] = (MERGERS, MOVES, RECORDS)
