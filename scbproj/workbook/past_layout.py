"""The observed years that are shown before a projection."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.page import Style
from scbproj.document.sheet import Sheet
from scbproj.model.past import EVENTS
from scbproj.workbook.forms import AGES, REGION, YEAR, Field, Form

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

EVENT_NAMES = {
    "births": Text("Födda", "Births"),
    "deaths": Text("Döda", "Deaths"),
    "moves_in": Text("Inrikes inflyttning", "Domestic moves in"),
    "moves_out": Text("Inrikes utflyttning", "Domestic moves out"),
    "immigration": Text("Invandring", "Immigration"),
    "emigration": Text("Utvandring", "Emigration"),
    "net_migration": Text("Nettomigration", "Net migration"),
    "total_fertility": Text("Summerad fruktsamhet", "Total fertility"),
    "life_expectancy_men": Text("Medellivslängd, män", "Life expectancy, men"),
    "life_expectancy_women": Text("Medellivslängd, kvinnor", "Life expectancy, women"),
}
_IN_THE_YEAR = Text("Personer under året.", "Persons in the year.")
_NET = Text(
    "Invandring minus utvandring, där de inte är kända var för sig.",
    "Immigration less emigration, where they are not known apart.",
)
_PER_WOMAN = Text("Barn per kvinna.", "Children per woman.")
_AT_BIRTH = Text("År, vid födseln.", "Years, at birth.")


def _event(key: str, about: Text, style: Style = "count", minimum: float | None = 0) -> Field:
    return Field(key, EVENT_NAMES[key], "number", about, gaps=True, minimum=minimum, style=style)


PAST_EVENTS = Form(
    "past_events",
    Text("Utfall händelser", "Past events"),
    "option",
    about=Text(
        "Observerade födda, döda och flyttningar, fruktsamhet och medellivslängd till och med "
        "basåret. De visas före prognosen och ändrar den inte.",
        "Observed births, deaths and moves, fertility and life expectancy up to the base year. "
        "They are shown before the projection, and do not change it.",
    ),
    fields=(
        replace(YEAR, required=True, help=Text("En rad per år.", "A row for each year.")),
        *(_event(key, _IN_THE_YEAR) for key in EVENTS if key != "net_migration"),
        _event("net_migration", _NET, minimum=None),
        _event("total_fertility", _PER_WOMAN, "decimal2"),
        _event("life_expectancy_men", _AT_BIRTH, "decimal1"),
        _event("life_expectancy_women", _AT_BIRTH, "decimal1"),
    ),
)

PAST_REGIONS = Form(
    "past_regions",
    Text("Utfall områden", "Past regions"),
    "option",
    about=Text(
        "Områdenas observerade folkmängd till och med basåret. Den visas före prognosen i de "
        "områden vars tal för basåret stämmer med startfolkmängden, och ändrar den inte.",
        "The regions' observed population up to the base year. It is shown before the projection "
        "for each region whose base year agrees with its start population, and does not change it.",
    ),
    fields=(
        replace(REGION, required=True, help=Text("Områdets kod.", "The region's code.")),
        replace(
            AGES,
            required=True,
            help=Text("0+, 1-5, 6-15, 16-18 eller 80+.", "0+, 1-5, 6-15, 16-18 or 80+."),
        ),
        replace(YEAR, required=True, help=Text("Kalenderår.", "Calendar year.")),
        Field("persons", Text("Antal", "Count"), "number", _PERSONS, True, minimum=0),
    ),
    years_across="persons",
)

SHEETS: tuple[Sheet, ...] = (PAST, PAST_EVENTS, PAST_REGIONS)
