"""The sheet that says how much paths vary, and the sheets of simulations and back-tests."""

from scbproj.catalogue import Text
from scbproj.document.sheet import Sheet
from scbproj.features.uncertainty.variation import LARGEST_SPREAD
from scbproj.workbook.forms import YES_NO, Choice, Field, Form

CHANCE = "chance"

UNCERTAINTY = Form(
    "uncertainty",
    Text("Osäkerhet", "Uncertainty"),
    "option",
    about=Text(
        "Hur mycket nivåerna varierar kring antagandena när prognosen körs med --simulations. Det "
        "som lämnas tomt skattas ur åren före startåret, eller får ett modellerat standardvärde.",
        "How much the levels vary around the assumptions in a run with --simulations. What is left "
        "empty is estimated from the years before the first projected one, or takes a modelled "
        "default.",
    ),
    fields=(
        Field(
            "component",
            Text("Komponent", "Component"),
            "choice",
            Text("Det som varierar. En rad för varje.", "What varies. One row for each."),
            required=True,
            choices={
                "fertility": Text("Fruktsamhet", "Fertility"),
                "mortality": Text("Dödlighet", "Mortality"),
                "immigration": Text("Invandring", "Immigration"),
                "emigration": Text("Utvandring", "Emigration"),
                "moves_in": Choice(
                    "Inrikes inflyttning", "Domestic moves in", ("inflyttning", "moves in")
                ),
                "moves_out": Choice(
                    "Inrikes utflyttning", "Domestic moves out", ("utflyttning", "moves out")
                ),
                "net_migration": Text("Nettomigration", "Net migration"),
                CHANCE: Choice("Slump i händelserna", "Chance in events", ("slump", "chance")),
            },
        ),
        Field(
            "included",
            Text("Tas med", "Included"),
            "choice",
            Text(
                "Nej håller komponenten vid antagandet. Tomt betyder ja; slumpen tas då med bara "
                "under 200 000 invånare.",
                "No holds the component to its assumption. Empty means yes; chance is then "
                "included only below 200,000 persons.",
            ),
            choices=YES_NO,
        ),
        Field(
            "spread",
            Text("Spridning", "Spread"),
            "number",
            Text(
                "Standardavvikelsen för ett års överraskning, i procent av nivån: 0–50 %. För "
                "nettomigration i procent av folkmängden. En angiven spridning ersätter också det "
                "bestående felet.",
                "The standard deviation of one year's surprise, as a percentage of the level: "
                "0–50%. For net migration, as a percentage of the population. A stated spread also "
                "replaces the lasting error.",
            ),
            minimum=0,
            maximum=LARGEST_SPREAD,
            style="percent",
            aliases=("Standardavvikelse", "Standard deviation"),
        ),
        Field(
            "persistence",
            Text("Tröghet", "Persistence"),
            "number",
            Text(
                "Andelen av en avvikelse som står kvar året därpå, 0–1. Med 1 går nivån aldrig "
                "tillbaka mot antagandet.",
                "The share of a deviation that remains a year later, 0–1. With 1, the level never "
                "returns towards the assumption.",
            ),
            minimum=0,
            maximum=1,
            style="decimal2",
            aliases=("Autokorrelation", "Autocorrelation"),
        ),
    ),
)

SHEETS: tuple[Sheet, ...] = (
    UNCERTAINTY,
    Sheet("intervals", Text("Intervall", "Intervals"), "result"),
    Sheet("fan_charts", Text("Intervalldiagram", "Fan charts"), "result"),
    Sheet("yearly_intervals", Text("Intervall per år", "Intervals by year"), "result"),
    Sheet("regional_intervals", Text("Intervall per område", "Intervals by region"), "result"),
    Sheet("backtest", Text("Efterhandstest", "Back-test"), "result"),
    Sheet("backtest_rounds", Text("Efterhandstest per år", "Back-test by year"), "result"),
)
