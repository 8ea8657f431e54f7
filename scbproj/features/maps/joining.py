"""Which of a file's boundaries belong to which region."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from scbproj.features.regions.region_data import Regions
from scbproj.formats.geojson import Feature, Features
from scbproj.model.names import region_index, region_key
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem, error, warning

_ROW_NUMBERS = ("objectid", "fid", "ogc_fid", "gid")
_VERSION = re.compile(r"_(de|reg)so\d{4}$", re.IGNORECASE)
"""SCB's tables have the division's year after a code, and its boundaries do not."""
_MOST_LISTED = 100

Match = dict[int, int]
"""The region's position, by the feature's."""


@dataclass(frozen=True, eq=False)
class Boundaries:
    source: Features
    regions: Regions
    match: Match
    missing: Sequence[str]
    """The labels of the regions that have no boundary."""
    problems: Sequence[Problem]


def with_boundaries(results: Results, source: Features) -> Results:
    joined = join(source, (results.part_of or results).given.regions)
    return replace(results, boundaries=joined, problems=(*results.problems, *joined.problems))


def join(source: Features, regions: Regions | None) -> Boundaries:
    """Join by the field that finds most regions, and then by a field of names for those left."""
    file = source.path.name
    if regions is None:
        raise InputError([error("maps.no_regions")], file=file)
    matches = _matches(source.features, regions)
    if not matches:
        some = next(feature for feature in source.features if feature.polygons).fields
        found = [f"{name} = {value[:40]}" for name, value in some.items()] or "–"
        refusal = error("maps.no_match", regions=regions.labels[:3], found=found[:_MOST_LISTED])
        raise InputError([refusal], file=file)

    # Numbers may agree with the codes by chance, so they must not contradict the names.
    texts = [name for name in matches if not _is_numeric(source.features, name)]
    named = _one_to_one(matches[texts[0]]) if texts else {}
    field, *others = (name for name in matches if _mostly_agree(matches[name], named))
    match = matches[field]
    for other in others:
        is_rival = 2 * len({*_one_to_one(matches[other]).values()}) >= len({*match.values()})
        if is_rival and not _mostly_agree(matches[other], match):
            raise InputError([error("maps.two_fields", one=field, other=other)], file=file)
    taken = {*match.values()}
    match = {at: region for at, region in named.items() if region not in taken} | match

    absent = sorted({*range(len(regions.codes))} - {*match.values()})
    unmatched = {
        "maps.no_boundary": [regions.labels[r] for r in absent if regions.codes[r] != regions.rest],
        "maps.no_region": [
            " ".join(
                one.fields.get(name, "") for name in dict.fromkeys([field, *texts[:1]])
            ).strip()
            or f"#{at + 1}"
            for at, one in enumerate(source.features)
            if at not in match and one.polygons
        ],
    }
    problems = [
        warning(key, file=file, field=field, count=len(names), names=_listed(names))
        for key, names in unmatched.items()
        if names
    ]
    return Boundaries(source, regions, match, [regions.labels[r] for r in absent], problems)


def _matches(features: Sequence[Feature], regions: Regions) -> dict[str, Match]:
    """Each field's match: first those that find most regions, and with the fewest features."""
    index = region_index([_VERSION.sub("", code) for code in regions.codes], regions.names)
    index |= region_index(regions.codes, regions.names)
    matches: dict[str, Match] = {}
    for at, feature in enumerate(features):
        for name, value in feature.fields.items():
            region = index.get(region_key(value), index.get(region_key(_VERSION.sub("", value))))
            if feature.polygons and region is not None and name.lower() not in _ROW_NUMBERS:
                matches.setdefault(name, {})[at] = region
    return dict(sorted(matches.items(), key=lambda one: (-len({*one[1].values()}), len(one[1]))))


def _one_to_one(match: Match) -> Match:
    """Without the regions that several features match, as all do by the municipality's name."""
    counts = Counter(match.values())
    return {at: region for at, region in match.items() if counts[region] == 1}


def _is_numeric(features: Sequence[Feature], field: str) -> bool:
    return all(feature.fields.get(field, "0").strip().isdecimal() for feature in features)


def _mostly_agree(one: Match, other: Match) -> bool:
    """Whether at least half of the features that both have matched got the same region."""
    same = [one[at] == other[at] for at in one.keys() & other.keys()]
    return 2 * sum(same) >= len(same)


def _listed(names: list[str]) -> list[str]:
    return names if len(names) <= _MOST_LISTED else [*names[:_MOST_LISTED], "…"]
