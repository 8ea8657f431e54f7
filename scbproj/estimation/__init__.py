"""Assumptions estimated from a history.

An estimate takes these steps, with the constants and their sources in `method.py`:

1. `preparing.py` brings the history to single ages, and leaves out the years of `breaks.py`.
2. `decisions.py` chooses each component's source and base years.
3. `fertility.py`, `mortality.py` and `migration.py` project the base years' rates.
4. `trend_blend.py` adds arrivals that steer the total towards its own trend.
5. `recent_start.py` draws the first years' migration towards its latest level.
6. `first_year.py` warns if the result lies far from the last observed years.

`estimate.py` calls steps 2 to 6. `features/regions/estimating/area_and_regions.py` is the way in,
and adds any regions.
"""
