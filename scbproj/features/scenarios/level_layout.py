"""The sheet of levels by year."""

from scbproj.catalogue import Text
from scbproj.features.scenarios.scenario_layout import COMPONENT_NAMES, REASON
from scbproj.features.scenarios.scenario_rows import BETWEEN_REGIONS, COMPONENTS, Row
from scbproj.model.axes import MEN, WOMEN
from scbproj.workbook.forms import Choice, Field, Form

LEVELS_OF_ONE_SEX = {
    "life_expectancy_men": ("life_expectancy", MEN),
    "life_expectancy_women": ("life_expectancy", WOMEN),
}
LEVEL_NAMES = {
    key: name
    for key, name in COMPONENT_NAMES.items()
    if COMPONENTS[key].by_target and key not in BETWEEN_REGIONS
} | {
    "life_expectancy_men": Choice(
        "Medellivslängd män", "Life expectancy men", ("medellivslängd, män", "life expectancy, men")
    ),
    "life_expectancy_women": Choice(
        "Medellivslängd kvinnor",
        "Life expectancy women",
        ("medellivslängd, kvinnor", "life expectancy, women"),
    ),
}

COMPONENT = Field(
    "component",
    Text("Komponent", "Component"),
    "choice",
    Text("Det som nivån gäller.", "What the level is of."),
    required=True,
    choices=LEVEL_NAMES,
)
LEVELS = Form(
    "levels",
    Text("Antaganden per år", "Assumptions by year"),
    "option",
    about=Text(
        "Egna nivåer för fruktsamhet, medellivslängd och flyttningar, år för år.",
        "Your own levels of fertility, life expectancy and migration, year by year.",
    ),
    years_across="level",
    fields=(
        COMPONENT,
        Field(
            "last_year",
            Text("Till och med", "Until"),
            "year",
            Text(
                "Det sista år som nivån hålls. Tomt betyder prognosen ut.",
                "The last year in which the level is held. Empty means to the end.",
            ),
            aliases=("T.o.m.",),
        ),
        Field(
            "year",
            Text("År", "Year"),
            "year",
            Text("Åren står vanligen som kolumner.", "The years usually run across, as columns."),
            required=True,
        ),
        Field(
            "level",
            Text("Nivå", "Level"),
            "number",
            Text(
                "Under varje år: barn per kvinna, medellivslängd i år eller personer.",
                "Under each year: children per woman, years of life expectancy, or persons.",
            ),
            required=True,
            minimum=-(10**10),
            maximum=10**10,
        ),
        REASON,
    ),
)


def level_key(row: Row) -> str:
    """The key in `LEVEL_NAMES` of a row from the sheet of levels."""
    keys = {of_sex: key for key, of_sex in LEVELS_OF_ONE_SEX.items()}
    return row.component if row.sex is None else keys[row.component, row.sex]
