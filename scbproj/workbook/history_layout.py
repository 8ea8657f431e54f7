"""The history workbook: observed counts, one row a value."""

from dataclasses import replace

from scbproj.catalogue import Text, entries
from scbproj.document.sheet import Sheet
from scbproj.model.history import MEASURES
from scbproj.workbook.forms import ORIGIN, REGION, SEX, YEAR, Choice, Field, Form

MEASURE_NAMES = {name: Text(**entries("measure")[name]) for name in MEASURES}
UNKNOWN_AGE = Text("Okänd", "Unknown")
AGE_BASES = {
    "year_end": Choice("Vid årets slut", "At the year's end", ("year_end", "year-end")),
    "event": Choice("Vid händelsen", "At the event", ("event",)),
}

_YEAR = replace(YEAR, required=True, help=Text("Kalenderår.", "Calendar year."))
_LAST_YEAR = Field(
    "last_year",
    Text("Till och med år", "Through year"),
    "year",
    Text(
        "Sista året i en period på flera år: 2024 för åren 2020–2024. Tomt betyder ett år.",
        "The last year of a longer period: 2024 for the years 2020–2024. Empty means one year.",
    ),
)
_MONTH = Field(
    "month",
    Text("Månad", "Month"),
    "choice",
    Text("Månadens nummer, 1–12.", "The month's number, 1–12."),
    required=True,
    choices={str(month): Text(str(month), str(month)) for month in range(1, 13)},
)
_REGION = replace(
    REGION,
    help=Text(
        "Områdets kod. Kan utelämnas om historiken gäller ett enda område.",
        "The region's code. May be left out where the history has one area.",
    ),
)
_AGE = Field(
    "age",
    Text("Ålder", "Age"),
    "text",
    Text(
        "En ålder (7), en grupp (20-24), den öppna klassen (100+), alla åldrar (0+) eller Okänd.",
        "An age (7), a group (20-24), the open class (100+), all ages (0+) or Unknown.",
    ),
    required=True,
    style="whole",
)
_BASIS = Field(
    "age_basis",
    Text("Åldern avser", "Age is counted"),
    "choice",
    Text(
        "Ålder vid årets slut, eller fyllda år vid händelsen. Tomt betyder vid årets slut.",
        "Age at the year's end, or completed years at the event. Empty means the year's end.",
    ),
    choices=AGE_BASES,
)
_COUNT = Field(
    "value",
    Text("Antal", "Number"),
    "number",
    Text(
        "Personer. En tom cell är en uppgift som saknas, inte 0.",
        "Persons. An empty cell is a missing value, not 0.",
    ),
    required=True,
    gaps=True,
    minimum=0,
    style="count",
    aliases=("Värde", "Value"),
)
_VALUE = replace(
    _COUNT,
    name=Text("Värde", "Value"),
    help=Text(
        "Personer, eller ett tal per person och år. En tom cell är en uppgift som saknas, inte 0.",
        "Persons, or a rate per person and year. An empty cell is a missing value, not 0.",
    ),
    minimum=None,
    style="general",
    aliases=("Antal", "Number"),
)
_MEASURE = Field(
    "measure",
    Text("Mått", "Measure"),
    "choice",
    Text("Vad värdet mäter.", "What the value measures."),
    required=True,
    choices=MEASURE_NAMES,
)
_WHO = (_REGION, _AGE, SEX, ORIGIN)


def _events(measure: str, name: Text, about: Text) -> Form:
    fields = (_YEAR, _LAST_YEAR, *_WHO, _COUNT, _BASIS)
    return Form(f"history_{measure}", name, "history", about=about, fields=fields)


def _mixed(key: str, name: Text, about: Text, measure: Field = _MEASURE) -> Form:
    fields = (measure, _YEAR, _LAST_YEAR, *_WHO, _VALUE, _BASIS)
    return Form(f"history_{key}", name, "history", about=about, fields=fields)


COUNTS = {
    "population": Form(
        "history_population",
        Text("Observerad folkmängd", "Observed population"),
        "history",
        about=Text("Folkmängden den 31 december.", "The population on 31 December."),
        fields=(_YEAR, *_WHO, _COUNT),
    ),
    "births": _events(
        "births",
        Text("Observerade födda", "Observed births"),
        Text(
            "Levande födda. Ålder och S/U-pop är moderns, kön är barnets.",
            "Live births. Age and origin are the mother's; sex is the child's.",
        ),
    ),
    "deaths": _events(
        "deaths",
        Text("Observerade döda", "Observed deaths"),
        Text("Döda under året.", "Deaths during the year."),
    ),
    "immigration": _events(
        "immigration",
        Text("Observerad invandring", "Observed immigration"),
        Text("Inflyttade från utlandet.", "Persons who moved in from abroad."),
    ),
    "emigration": _events(
        "emigration",
        Text("Observerad utvandring", "Observed emigration"),
        Text("Utflyttade till utlandet.", "Persons who moved abroad."),
    ),
    "moves_in": _events(
        "moves_in",
        Text("Observerad inflyttning", "Observed moves in"),
        Text("Inflyttade från resten av landet.", "Persons who moved in from the same country."),
    ),
    "moves_out": _events(
        "moves_out",
        Text("Observerad utflyttning", "Observed moves out"),
        Text("Utflyttade till resten av landet.", "Persons who left for the same country."),
    ),
}
"""The measures that have a sheet each."""

OTHER = _mixed(
    "other",
    Text("Övriga mått", "Other measures"),
    Text(
        "Områdets mått som inte har ett eget blad, till exempel medelfolkmängd och dödstal.",
        "The area's measures that have no sheet of their own, such as mean population and rates.",
    ),
    replace(_MEASURE, choices={k: name for k, name in MEASURE_NAMES.items() if k not in COUNTS}),
)
REFERENCE = _mixed(
    "reference",
    Text("Rikets historik", "National history"),
    Text(
        "Landet som området ligger i. Ett litet område lånar åldersprofiler härifrån.",
        "The country that the area lies in. A small area borrows age profiles from it.",
    ),
)
PUBLISHED = _mixed(
    "published",
    Text("Publicerad prognos", "Published projection"),
    Text(
        "Statistikmyndighetens egen framskrivning för landet. Värdena är inte observerade.",
        "The statistics office's own projection for the country. The values are not observed.",
    ),
)
MONTHLY = Form(
    "history_monthly",
    Text("Månadsfolkmängd", "Monthly population"),
    "history",
    about=Text(
        "Folkmängd per månad, för jämförelse. Den används aldrig som folkmängd vid årets slut.",
        "The population by month, for reference. It is never used as a year-end count.",
    ),
    fields=(_YEAR, _MONTH, *_WHO, _COUNT),
)
SUB_AREAS = Form(
    "history_sub_areas",
    Text("Delområdenas historik", "Sub-area history"),
    "history",
    about=Text(
        "Delområdenas folkmängd den 31 december. Den fördelar prognosen, men ändrar inte helheten.",
        "The sub-areas' population on 31 December. It shares out the forecast, and does not change "
        "the whole.",
    ),
    fields=(
        _YEAR,
        replace(REGION, required=True, help=Text("Delområdets kod.", "The sub-area's code.")),
        _AGE,
        SEX,
        ORIGIN,
        _COUNT,
    ),
)
REGION_NAMES = Form(
    "history_regions",
    Text("Historikens områden", "Regions of the history"),
    "history",
    about=Text("Områdenas namn.", "The regions' names."),
    fields=(
        replace(REGION, required=True, help=Text("Områdets kod.", "The region's code.")),
        Field("name", Text("Namn", "Name"), "text", Text("Områdets namn.", "The region's name.")),
    ),
)
ABOUT = Form(
    "history_about",
    Text("Om historiken", "About the history"),
    "history",
    about=Text(
        "Underlag för scbproj estimate. Bladen kan rättas och fyllas på för hand.",
        "The basis for scbproj estimate. The sheets can be edited by hand.",
    ),
    fields=(
        Field(
            "item",
            Text("Uppgift", "Item"),
            "choice",
            Text(
                "En rad med Modellerad märker historiken som beräknad, inte observerad.",
                "A row with Modelled marks the history as computed, not observed.",
            ),
            required=True,
            choices={
                "title": Text("Titel", "Title"),
                "modelled": Text("Modellerad", "Modelled"),
                "source": Text("Källa", "Source"),
            },
        ),
        Field("text", Text("Text", "Text"), "text", Text("Fri text.", "Free text."), style="prose"),
    ),
)
REPORT = Sheet("history_report", Text("Importrapport", "Import report"), "info")
BALANCE = Sheet("history_balance", Text("Avstämning", "Balance"), "info")

SHEETS: tuple[Sheet, ...] = (
    ABOUT,
    REPORT,
    BALANCE,
    *COUNTS.values(),
    OTHER,
    MONTHLY,
    SUB_AREAS,
    REFERENCE,
    PUBLISHED,
    REGION_NAMES,
)
