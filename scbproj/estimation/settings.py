"""The analyst's choices for an estimate, and the record of how one was made."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from scbproj.catalogue import Text, Word
from scbproj.estimation.exposure import Weighting
from scbproj.estimation.leecarter import Drift
from scbproj.estimation.method import BLEND, METHODS, Method, MethodName
from scbproj.model.axes import runs
from scbproj.problems import NOWHERE, Place, Problem, error

MigrationMethod = Literal["automatic", "own", "published", "regional_rules"]
MortalityMethod = Literal["automatic", "lee_carter", "published", "constant"]
FertilityMethod = Literal["automatic", "own", "published"]

DEFAULT_YEARS = 50
MOST_YEARS = 300
_NOT_CHOICES = {"method", "method_implied", "varied", "first_year", "last_year", "places"}

LIMITS: Mapping[str, tuple[float, float]] = {
    "mortality_years": (1, 100),
    "trend_years": (3, 100),
    "fertility_years": (1, 100),
    "long_run_fertility": (0.1, 10),
    "mean_age_shift": (-5, 5),
    "long_run_childlessness": (0.01, 0.9),
    "migration_years": (1, 100),
    "long_run_immigration": (0, 1e9),
    "long_run_net_migration": (-1e9, 1e9),
    "long_run_years": (1, 100),
    "transition_years": (1, 100),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`None` leaves the choice to the data."""

    method: MethodName | None = None
    method_implied: bool = field(default=False, compare=False)
    """The method was not chosen, but follows from a workbook that is older than the setting."""
    varied: Method | None = field(default=None, compare=False, repr=False)
    """Constants to try in place of the named method's. No workbook holds them."""
    first_year: int | None = None
    last_year: int | None = None
    years_left_out: tuple[int, ...] = ()
    years_kept: tuple[int, ...] = ()
    """Years that are used even if they look like breaks."""
    weighting: Weighting = "even"
    smoothing: bool = True
    mortality_method: MortalityMethod = "automatic"
    mortality_years: int = BLEND.mortality_years
    trend_years: int = BLEND.trend_years
    drift: Drift = "range"
    causes_from: int | None = None
    """The first year whose change in mortality goes by cause of death."""
    fertility_method: FertilityMethod = "automatic"
    fertility_years: int | None = None
    long_run_fertility: float | None = None
    mean_age_shift: float | None = None
    long_run_childlessness: float | None = None
    """For the cohort-parity model, as a fraction."""
    migration_method: MigrationMethod = "automatic"
    migration_years: int | None = None
    recent_start: bool = True
    """Whether the blend lets migration set out from its recent level."""
    towards_trend: bool = True
    """Whether the blend steers the total halfway to its trend."""
    long_run_immigration: float | None = None
    long_run_net_migration: float | None = None
    moves_inside: bool | None = None
    """Whether the regions' moves all stay inside the parent area, where no routes tell."""
    long_run_years: int = BLEND.long_run_years
    transition_years: int = BLEND.transition_years
    places: Mapping[str, Place] = field(default_factory=dict, compare=False, repr=False)
    """Where each setting stood, by field name."""

    @property
    def constants(self) -> Method:
        """The constants of the method that the settings name."""
        return self.varied or METHODS[self.method or "blend"]

    @property
    def moves_years(self) -> int:
        """The number of base years for migration: that chosen, or else the method's."""
        return self.migration_years or self.constants.migration_years

    def place(self, name: str) -> Place:
        return self.places.get(name, NOWHERE)

    def with_last_year(self, last_year: int | None) -> "Settings":
        """With the last year overruled, if one is given."""
        places = {name: place for name, place in self.places.items() if name != "last_year"}
        return self if last_year is None else replace(self, last_year=last_year, places=places)

    def chosen(self) -> set[str]:
        """The names of the settings, other than method and years, that are not defaults."""
        defaults = vars(Settings())
        names = defaults.keys() - _NOT_CHOICES
        return {name for name in names if getattr(self, name) != defaults[name]}

    def choices(self) -> dict[str, object]:
        """The values of those settings, and the method if it is not the default."""
        names = self.chosen() | ({"method"} if self.method == "long_run_means" else set())
        return {name: getattr(self, name) for name in sorted(names)}

    def problems(self) -> list[Problem]:
        """The settings that are out of range, or contradict each other."""
        both = runs({*self.years_left_out} & {*self.years_kept})
        twice = [error("estimate.left_out_and_kept", self.place("years_kept"), years=both)]
        return (twice if both else []) + [
            error("estimate.setting_range", self.place(name), value=value, low=low, high=high)
            for name, (low, high) in LIMITS.items()
            if (value := getattr(self, name)) is not None and not low <= value <= high
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class Basis:
    """From what, and how, assumptions were estimated."""

    settings: Settings
    base_years: Mapping[str, tuple[int, ...]]
    """The years behind `fertility`, `mortality` and `migration`, where these were observed."""
    weighting: Weighting = "even"
    """How those years were weighted, whatever has been done to `settings` since."""
    reasons: Mapping[str, Word | Text]
    """A sentence or two on each assumption, by its key in the catalogue's `term`."""
    migration_weights: Mapping[int, Mapping[int, float]] = field(default_factory=dict, repr=False)
    """By projected year: the weight of each past year's net migration in it. They sum to 1.

    A later year has the last one's. Empty where the base years' weights are all that is known.
    """
    regional_breaks: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """By a region's code: the years that were left out of its moves."""
    revision: int = 1
    """The method's revision when the estimate was made."""
    modules: tuple[str, ...] = ()
    """The keys of the chapter-5 data that were used."""
    fingerprints: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    """What `edits.py` needs to tell which cells have been changed since; empty if lost."""
    choices_made: Mapping[str, object] | None = None
    """`Settings.choices` when the estimate was made, whatever has been typed since."""
