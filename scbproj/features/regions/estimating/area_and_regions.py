"""An area's assumptions, and its regions' too if its history has any."""

from dataclasses import replace

from scbproj.estimation.estimate import Estimate, estimate_area
from scbproj.estimation.preparing import study_of
from scbproj.estimation.settings import Settings
from scbproj.estimation.study import Study
from scbproj.features.november.november_pattern import with_november
from scbproj.features.regions.estimating.regional_estimate import with_regions
from scbproj.features.regions.estimating.regional_history import prepared
from scbproj.features.regions.estimating.sub_areas import with_sub_areas
from scbproj.model.history import History
from scbproj.problems import Problem


def estimate(
    history: History, settings: Settings | None = None, this_year: int | None = None
) -> Estimate:
    """Estimate assumptions from a history. Raises `InputError` where the data do not suffice.

    `settings` replace the history's own. `this_year` is the calendar's, as for `study_of`.
    """
    study = area_study(history, settings or history.settings or Settings(), this_year)
    made = estimate_area(study)
    assumptions, of_november = with_november(made.assumptions, history)
    assumptions = replace(assumptions, outside_forecasts=history.outside_forecasts)
    found: list[Problem] = []
    if study.history.inside:
        assumptions, found = with_regions(
            study.history, study.history.inside, assumptions, study.settings
        )
    elif history.sub_areas:
        assumptions, found = with_sub_areas(history, assumptions, study.settings)
    return replace(made, assumptions=assumptions, problems=(*made.problems, *of_november, *found))


def area_study(history: History, settings: Settings, this_year: int | None = None) -> Study:
    """The study of the area as one, without the moves between its own regions."""
    return study_of(prepared(history, settings.moves_inside), settings, this_year)
