"""The estimate's method as a value: every constant that is a judgement, and where it comes from.

The source "benchmark" means that other values have been scored as in `docs/accuracy.md`, and
"chosen" that it is our judgement alone. `python -m benchmarks accuracy --vary NAME=VALUE` scores
another value. The manual's table is made from the docstrings here.

The model schedules are in `standards.py`. Tolerances for checking the input, and limits that only
keep the arithmetic safe, stand where they are used.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

MethodName = Literal["blend", "long_run_means"]


@dataclass(frozen=True, kw_only=True)
class Method:
    """The defaults are those of Blend. A setting of the same name overrules a constant."""

    revision: int = 2
    """Raised when the figures change, so that `rollover` can say so. Source: chosen."""

    # All components
    long_run_years: int = 20
    """The years behind a long-run mean. Source: chosen."""
    transition_years: int = 10
    """The years in which a long-run level is reached. Source: chosen."""
    follows_whole_round: bool = True
    """An official round's counts and migration are followed, not only its rates. Source: chosen."""
    own_round_within: float = 0.03
    """A round is the area's own if the populations differ by under this share. Source: chosen."""

    # Fertility
    base_births: int = 300
    """Fertility's base years are as few as hold this many births. Source: benchmark."""
    most_fertility_years: int = 5
    """The most base years for fertility. Source: benchmark."""
    fertility_relative_to_country: bool = True
    """Fertility is measured as a ratio to the country's, if that is known. Source: benchmark."""
    relative_base_births: int = 2500
    """That ratio's base years are as few as hold this many births. Source: benchmark."""
    most_relative_years: int = 10
    """The most base years for the ratio to the country. Source: benchmark."""
    relative_discount: float = 0.85
    """In that ratio, each year's weight as a share of the next one's. Source: benchmark."""
    national_change_limits: tuple[float, float] = (0.2, 5.0)
    """Limits on the country's rate at an age in a base year, over its latest. Source: chosen."""
    carries_fertility_trend: bool = True
    """The recent change goes on before fertility turns to its long-run level. Source: benchmark."""
    fertility_change_years: int = 3
    """The years over which fertility's recent change is measured. Source: benchmark."""
    steepest_fertility_change: float = 0.05
    """The largest yearly change in fertility that is carried on. Source: chosen."""
    fertility_damping: float = 0.7
    """Each year's change in fertility, as a share of the year before's. Source: benchmark."""
    fertility_trend_years: int = 5
    """The years for which fertility's recent change goes on. Source: benchmark."""
    fertility_reversion: float = 0.5
    """Fertility ends this share of the way from its start to its long-run mean. Source: chosen."""
    credible_births: int = 1000
    """The births a year at which fertility's recent change is shrunk by half. Source: chosen."""
    births_for_boys_share: int = 100_000
    """The births needed before the area's own share of boys is used. Source: chosen."""

    # Mortality
    mortality_years: int = 5
    """Mortality's base years. Source: chosen."""
    trend_years: int = 25
    """The years that Lee–Carter is fitted to. Source: chosen."""
    fewest_trend_years: int = 10
    """The years that Lee–Carter needs, unless it is asked for. Source: chosen."""
    fewest_trend_deaths: int = 50_000
    """The deaths that Lee–Carter needs in all its years together. Source: chosen."""
    pooled_deaths: int = 100
    """Ages are pooled for the fit until a sex has this many deaths a year. Source: chosen."""
    trend_smoothing_ages: int = 5
    """The fitted change is averaged over this many ages on either side. Source: chosen."""
    usual_fall: tuple[tuple[int, float], ...] = ((0, 0.02), (75, 0.02), (90, 0.008), (100, 0.0))
    """The yearly fall in death rates by age, where no trend can be fitted. Source: chosen."""
    open_class_ages: bool = True
    """The model schedules treat the open class as all its ages, not its first. Source: chosen."""
    tail_ages: int = 20
    """The last ages, to which Kannisto's curve is fitted. Source: Human Mortality Database."""
    tail_deaths: int = 100
    """Old ages with fewer deaths take the curve's risks. Source: Human Mortality Database."""
    years_before_causes: int = 15
    """The projected years before each cause of death follows its own trend. Source: chosen."""

    # Migration
    migration_years: int = 10
    """Migration's base years. Source: benchmark."""
    migration_to_long_run_mean: bool = False
    """Net migration, and a country's immigration, go to their long-run mean. Source: benchmark."""
    starts_from_recent: bool = True
    """Each flow sets out from its recent level. Source: benchmark."""
    recent_discount: float = 0.2
    """In the recent level, each year's weight as a share of the next one's. Source: benchmark."""
    recent_credible_population: int = 15_000
    """The population at which the recent level starts with half the weight. Source: benchmark."""
    recent_persistence: float = 0.55
    """The recent level's weight, as a share of that in the year before. Source: benchmark."""
    highest_turnover: float = 0.2
    """The share of young adults taken to leave a small area in a year. Source: benchmark."""
    half_turnover_population: int = 1_000_000
    """The population at which `highest_turnover` is halved. Source: chosen."""
    retirement_age: int = 65
    """From this age, net migration is a share of the cohort. Source: chosen."""
    no_net_from_age: int | None = 95
    """Net migration is zero from this age, lest more leave than are alive. Source: chosen."""
    credible_person_years: int = 300
    """The person-years at which an old cohort's net migration is shrunk by half. Source: chosen."""
    largest_net_share: float = 0.5
    """The largest share of a cohort that net migration may take in a year. Source: chosen."""
    smooth_net_below: int = 20_000
    """Net migration is smoothed over age below this many net migrants in all. Source: chosen."""
    regional_rule_years: tuple[int, int, int, int] = (6, 6, 5, 9)
    """Regional rules: years for moves in and out, immigration, emigration. Source: SCB 2024."""
    regional_profile_years: int = 9
    """Regional rules: the years behind the ages of those who move in. Source: SCB 2024."""

    # The total's trend
    steering_weight: float = 0.5
    """The share of the way from the cohort model to the total's trend. Source: benchmark."""
    steered_years: int = 10
    """The years in which the total is steered. Source: benchmark."""
    trend_spans: tuple[int, ...] = (3, 10, 20)
    """The trend is the mean of the yearly change over these last years. Source: benchmark."""
    trend_damping: float = 0.95
    """Each year's change in the trend, as a share of the year before's. Source: benchmark."""
    fewest_steering_years: int = 5
    """The years of history that the trend needs. Source: chosen."""
    largest_steering: float = 0.5
    """The largest share by which counted arrivals are raised or lowered. Source: chosen."""
    unexplained_share: float = 0.002
    """No steering if the events miss the change by this share of the population. Source: chosen."""
    unexplained_persons: int = 20
    """They must also miss it by this many persons. Source: chosen."""

    # Breaks
    finds_breaks: bool = True
    """A year whose step in population is out of all proportion is left out. Source: chosen."""
    break_years: int = 20
    """The last years that are searched. Source: chosen."""
    fewest_break_years: int = 4
    """The yearly changes needed to tell what is usual. Source: chosen."""
    break_deviations: float = 4.0
    """A break's least distance from the median change, in robust deviations. Source: benchmark."""
    events_per_person: float = 0.1
    """The yearly events per inhabitant, from which Poisson chance is reckoned. Source: chosen."""
    break_share: float = 0.02
    """A break's least size, as a share of the population. Source: benchmark."""
    regional_break_share: float = 0.1
    """A region's least break, as a share, unless another has one in that year. Source: chosen."""
    break_persons: int = 100
    """A break's least size in persons. Source: chosen."""
    break_neighbour_share: float = 0.5
    """A step is growth, and no break, if a year beside it has this share of it. Source: chosen."""
    far_neighbour_share: float = 0.15
    """The share that is enough if that year is far from the median too. Source: chosen."""

    # The check of the first year
    compared_years: int = 3
    """The observed years whose range the first projected year is compared with. Source: chosen."""
    first_year_deviations: float = 2.5
    """The Poisson standard deviations by which it may lie outside that range. Source: chosen."""
    first_year_events_share: float = 0.1
    """Births and deaths may always lie outside by this share of their number. Source: chosen."""
    first_year_migration_share: float = 0.002
    """Net migration may always lie outside by this share of the population. Source: chosen."""

    # Thin data
    credible_events: float = 20.0
    """The expected events at which a level is shrunk halfway to the standard's. Source: chosen."""
    migration_stiffness: float = 15.0
    """Whittaker's penalty on migration by age: the higher, the smoother. Source: chosen."""
    fertility_stiffness: float = 150.0
    """Whittaker's penalty on fertility by age. Source: chosen."""
    mortality_stiffness: float = 1000.0
    """Whittaker's penalty on mortality by age. Source: chosen."""

    # Population alone
    models_all_missing_events: bool = True
    """Missing events are modelled for the country too, and beside given rates. Source: chosen."""
    losses_are_deaths_from: int = 70
    """From this age, what a cohort loses is taken to be deaths. Source: chosen."""
    modelled_death_years: int = 10
    """The years of such losses that the level of mortality is fitted to. Source: chosen."""
    modelled_death_limits: tuple[float, float] = (0.3, 5.0)
    """Limits on modelled mortality, as multiples of the standard's. Source: chosen."""

    # Regions
    regional_fertility_years: int = 5
    """The base years for a region's level of fertility. Source: chosen."""
    fertility_bands: tuple[int, ...] = (0, 25, 30, 35)
    """The first ages of the bands in which a region has a level of fertility. Source: chosen."""
    mortality_bands: tuple[int, ...] = (0, 65, 80, 90)
    """The first ages of the bands in which a region has a level of mortality. Source: chosen."""
    moving_bands: tuple[int, ...] = (0, 6, 16, 19, 22, 25, 30, 45, 65)
    """The first ages of the bands for moves out, and for destinations. Source: chosen."""
    keeps_regional_shares: bool = True
    """Net moves are added so that the shares by age change as they did. Source: chosen."""
    most_split_regions: int = 30
    """The most regions for which age bands are split, to keep the sheets short. Source: chosen."""
    band_errors: float = 4.0
    """The standard errors by which a level must differ in a band to split it. Source: chosen."""
    own_band_share: float = 0.02
    """Net moves of this share of a cohort get destinations of their own. Source: chosen."""
    borrowed_movers: float = 5.0
    """A region's destinations are shrunk towards all regions' by so many movers. Source: chosen."""
    fewest_variance_years: int = 3
    """The years needed to measure the variance of net moves. Source: chosen."""
    assumed_turnover: float = 0.2
    """With fewer years, the variance is that of this share of a cohort moving. Source: chosen."""
    step_errors: float = 2.0
    """The standard errors within which a step in net moves by age is smoothed. Source: chosen."""
    residual_errors: float = 3.0
    """The standard errors within which a residual of counted moves is ignored. Source: chosen."""


BLEND = Method()
LONG_RUN_MEANS = replace(
    BLEND,
    revision=1,
    follows_whole_round=False,
    base_births=5000,
    fertility_relative_to_country=False,
    carries_fertility_trend=False,
    fertility_reversion=1.0,
    open_class_ages=False,
    migration_years=5,
    migration_to_long_run_mean=True,
    starts_from_recent=False,
    no_net_from_age=None,
    steering_weight=0.0,
    finds_breaks=False,
    models_all_missing_events=False,
    keeps_regional_shares=False,
)
"""The method of workbooks that have no setting for it. Its figures must not change."""
METHODS: Mapping[MethodName, Method] = {"blend": BLEND, "long_run_means": LONG_RUN_MEANS}
