"""The fixed layout: the age-by-year sheets, the start population and the settings."""

from dataclasses import dataclass

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import YES_NO, Field, Form

FORMAT_VERSION = 1
MOST_YEARS = 500

# Zero-based positions, as (row, column).

SETTINGS_ROWS = 30

ARRAY_NAMES = {
    "start": Text("Startfolkmängd", "Start population"),
    "fertility": Text("Fruktsamhet", "Fertility"),
    "death_risk": Text("Dödsrisk", "Mortality"),
    "emigration_risk": Text("Utvandringsrisk", "Emigration"),
    "immigrants": Text("Invandring", "Immigration"),
    "net_migrants": Text("Nettomigration", "Net migration"),
    "move_out_risk": Text("Utflyttningsrisk", "Out-move risk"),
    "movers_in": Text("Inflyttning", "Moves in"),
    "naturalisation_risk": Text("Naturalisering", "Naturalisation"),
    "emigration_factor": Text("Utvandringsfaktor", "Emigration factor"),
}
REQUIRED = ("start", "fertility", "death_risk", "emigration_risk", "immigrants")
BORROWABLE = ("fertility", "death_risk")
"""Where the foreign-born's sheet is left out, the native-born's serves both."""
_WITHOUT_SEX = ("start", "fertility", "emigration_factor")
_FOREIGN_ONLY = ("naturalisation_risk", "emigration_factor")
_SEXES = (Text("män", "men"), Text("kvinnor", "women"))
_ORIGINS = (Text("S", "native"), Text("U", "foreign"))


@dataclass(frozen=True, eq=False, kw_only=True)
class InputSheet(Sheet):
    """One slice of the `Assumptions` field `array`. `None` is an axis that it does not name."""

    array: str
    sex: int | None
    origin: int | None


def _input_sheet(array: str, sex: int | None, origin: int | None) -> InputSheet:
    words = [ARRAY_NAMES[array]]
    words += [] if sex is None else [_SEXES[sex]]
    words += [] if origin is None else [_ORIGINS[origin]]
    name = Text(" ".join(word.sv for word in words), " ".join(word.en for word in words))
    key = ".".join([array, *(word.en for word in words[1:])])
    american = (name.en.replace("isation", "ization"),) if "isation" in name.en else ()
    return InputSheet(key, name, "input", american, array=array, sex=sex, origin=origin)


INPUT_SHEETS = {
    (array, sex, origin): _input_sheet(array, sex, origin)
    for array in ARRAY_NAMES
    for origin in ((1,) if array in _FOREIGN_ONLY else (None, 0, 1))
    for sex in ((None,) if array in _WITHOUT_SEX else (0, 1))
}
"""By array, sex and origin, in the order in which they are written."""


def slots(origins: int) -> list[InputSheet]:
    """The sheets that a workbook with this many origins is written with."""
    return [sheet for sheet in INPUT_SHEETS.values() if (sheet.origin is None) == (origins == 1)]


SETTINGS = (
    Field(
        "title",
        Text("Titel", "Title"),
        "text",
        Text("Prognosens namn.", "The projection's name."),
    ),
    Field(
        "first_year",
        Text("Startår", "First year"),
        "year",
        Text("Det första prognosåret.", "The first projected year."),
        required=True,
        aliases=("Första prognosår", "First projected year", "Start year"),
    ),
    Field(
        "last_year",
        Text("Slutår", "Last year"),
        "year",
        Text("Det sista prognosåret.", "The last projected year."),
        required=True,
        aliases=("Sista prognosår", "Last projected year", "End year"),
    ),
    Field(
        "boys_share",
        Text("Andel pojkar", "Share of boys"),
        "number",
        Text("Av de födda. Tomt betyder 0,5145.", "Of those born. Empty means 0.5145."),
        aliases=("Boys' share", "Boys share"),
    ),
    Field(
        "foreign_child_share",
        Text("Andel U-barn", "Share of foreign children"),
        "number",
        Text(
            "Av U-mödrars barn, när U betyder utländska medborgare. Tomt betyder 0.",
            "Of foreign mothers' children, where origin is citizenship. Empty means 0.",
        ),
        aliases=("Foreign child share", "Foreign children's share"),
    ),
    Field(
        "source",
        Text("Källa", "Source"),
        "text",
        Text("Varifrån siffrorna kommer.", "Where the figures come from."),
    ),
    Field(
        "modelled",
        Text("Modellerat exempel", "Modelled example"),
        "choice",
        Text(
            "Ja märker resultaten som ett exempel, inte statistik.",
            "Yes labels the results as an example, not statistics.",
        ),
        choices=YES_NO,
    ),
    Field(
        "format_version",
        Text("Formatversion", "Format version"),
        "number",
        Text("Skrivs av programmet. Tomt betyder 1.", "Written by the program. Empty means 1."),
    ),
    Field(
        "hold_last_year",
        Text("Förläng antagandena", "Extend the assumptions"),
        "choice",
        Text(
            "Ja låter bladens sista år gälla fram till Slutår, om de tar slut tidigare.",
            "Yes lets the sheets' last year hold until Last year, if they end earlier.",
        ),
        choices=YES_NO,
    ),
    Field(
        "plus_minus",
        Text("Plus-minus-justering", "Plus-minus adjustment"),
        "choice",
        Text(
            "Ja når ett mål för nettomigrationen genom att öka vinsterna och minska förlusterna, "
            "eller tvärtom. Annars multipliceras alla åldrars netto.",
            "Yes meets a target for net migration by raising the gains and lessening the losses, "
            "or the reverse. Otherwise every age's net is multiplied.",
        ),
        choices=YES_NO,
    ),
)

PYRAMID = Sheet("pyramid", Text("Pyramid", "Pyramid"), "settings")
GUIDE = Sheet("guide", Text("Läs mig", "Read me"), "info")
SHEET_NAMES = Form(
    "sheet_names",
    Text("Bladnamn", "Sheet names"),
    "option",
    about=Text(
        "Låter en arbetsbok behålla sina egna bladnamn.",
        "Lets a workbook keep sheet names of its own.",
    ),
    fields=(
        Field(
            "own",
            Text("Eget namn", "Own name"),
            "text",
            Text("Bladets namn i arbetsboken.", "The sheet's name in the workbook."),
            required=True,
        ),
        Field(
            "ours",
            Text("Standardnamn", "Standard name"),
            "text",
            Text("Till exempel Dödsrisk män S.", "For example, Mortality men native."),
            required=True,
        ),
    ),
)

SHEETS: tuple[Sheet, ...] = (PYRAMID, GUIDE, *INPUT_SHEETS.values(), SHEET_NAMES)
