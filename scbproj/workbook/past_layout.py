"""The observed population that stands beside a projection."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import AGES, YEAR, Field, Form

_PERSONS = Text("Personer den 31 december.", "Persons on 31 December.")

PAST = Form(
    "past",
    Text("Utfall folkmängd", "Past population"),
    "option",
    about=Text(
        "Observerad folkmängd till och med basåret. Den visas före prognosen och ändrar den inte.",
        "The observed population up to the base year. It is shown before the projection, and "
        "does not change it.",
    ),
    fields=(
        replace(YEAR, required=True, help=Text("År i följd.", "Years with no gap.")),
        replace(
            AGES,
            required=True,
            help=Text("Varje ålder från 0; den sista med +.", "Each age from 0; the last with +."),
        ),
        Field("men", Text("Män", "Men"), "number", _PERSONS, True, minimum=0, style="count"),
        Field(
            "women", Text("Kvinnor", "Women"), "number", _PERSONS, True, minimum=0, style="count"
        ),
    ),
)

SHEETS: tuple[Sheet, ...] = (PAST,)
