"""The sheets that hold the last round's forecast, and outside forecasts."""

from dataclasses import replace

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.workbook.forms import AGES, REGION, YEAR, Field, Form
from scbproj.workbook.past_layout import EVENT_NAMES

LAST_ROUND = Form(
    "last_round",
    Text("Förra prognosen", "Last projection"),
    "option",
    about=Text(
        "Den förra omgångens prognos, från dess basår. Rapporten jämför med den, och den ändrar "
        "inte den nya prognosen.",
        "The last round's projection, from its base year. The report compares with it, and it does "
        "not change the new one.",
    ),
    fields=(
        Field(
            "measure",
            Text("Mått", "Measure"),
            "choice",
            Text("Folkmängd måste finnas med.", "The population must be given."),
            True,
            choices={"population": Text("Folkmängd", "Population"), **EVENT_NAMES},
        ),
        replace(
            REGION,
            help=Text(
                "Ett områdes kod, bara för folkmängd. Tomt betyder helheten.",
                "A region's code, for the population only. Empty means the whole area.",
            ),
        ),
        replace(
            AGES,
            help=Text(
                "En åldersgrupp, bara för helhetens folkmängd. Tomt betyder alla åldrar.",
                "An age group, for the whole area's population only. Empty means all ages.",
            ),
        ),
        replace(YEAR, required=True, help=Text("Kalenderår.", "Calendar year.")),
        Field(
            "value",
            Text("Värde", "Value"),
            "number",
            Text("Personer, barn per kvinna eller år.", "Persons, children per woman, or years."),
            True,
            style="decimal2",
        ),
    ),
)

_MEASURE, _, _, _YEAR, _VALUE = LAST_ROUND.fields

OUTSIDE = Form(
    "outside_forecasts",
    Text("Andra prognoser", "Other forecasts"),
    "option",
    about=Text(
        "Andras prognoser för området, till exempel SCB:s. Rapporten och uppföljningen jämför med "
        "dem, och de ändrar inte den egna prognosen.",
        "Others' forecasts for the area, such as SCB's. The report and the follow-up compare with "
        "them, and they do not change your own.",
    ),
    fields=(
        Field(
            "name",
            Text("Prognos", "Forecast"),
            "text",
            Text(
                "Vems prognos, och vilken omgång: SCB 2024.",
                "Whose forecast, and which round: SCB 2024.",
            ),
            True,
            groups_rows=True,
        ),
        _MEASURE,
        replace(
            AGES,
            help=Text(
                "En åldersgrupp, bara för folkmängd. Tomt betyder alla åldrar.",
                "An age group, for the population only. Empty means all ages.",
            ),
        ),
        _YEAR,
        _VALUE,
    ),
)

SHEETS: tuple[Sheet, ...] = (LAST_ROUND,)
