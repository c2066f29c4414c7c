"""The report of a resolution."""

from collections import Counter
from collections.abc import Mapping, Sequence

from sameas.names.normalise import fold
from sameas.profiles.browsing import side_by_side
from sameas.profiles.columns.column import UNCOMPARED
from sameas.profiles.results import Findings, Resolution, StoredProfile
from sameas.reports import charts
from sameas.reports.page import LONGEST_CELL, Markup, figures, page, percent, remarks, section, table, tag

FIELDS, LARGEST = 30, 10
_SAMPLES = {
    "sure": ("Sure cases", "Pairs that were joined with a chance of 90% or more. Differences are marked."),
    "doubtful": ("Doubtful cases", "Pairs that were joined with less. These are worth a look."),
    "refused": ("Refused cases", "Pairs that came close, but were kept apart."),
}


def resolution_report(resolution: Resolution, messages: Sequence[str]) -> str:
    found, clusters = resolution._findings, resolution.clusters
    assert found
    several = sorted((members for members in clusters.values() if len(members) > 1), key=len, reverse=True)
    by_ref = {each.ref: each for each in resolution.profiles}
    title = f"Duplicates in {resolution.collection}"
    series = {"Joined": (charts.GOOD, found.together), "Kept apart": (charts.PLAIN, found.apart)}
    largest = ((own[0].name, len(own), percent(resolution.confidence.get(own[0].cluster))) for own in several[:LARGEST])
    return page(
        title,
        tag("h1", title),
        figures(
            ("records read", len(resolution.profiles)),
            ("different things", len(clusters)),
            ("of those with duplicates", len(several)),
            ("expected precision", percent(resolution.expected_precision)),
            ("expected recall", percent(resolution.expected_recall)),
        ),
        section(
            "What was read and skipped",
            "",
            _sources(resolution, several),
            remarks([*dict.fromkeys([*messages, *resolution.doubts])]),
        ),
        section(
            "What was matched",
            "Columns that are compared as the same are compared with each other.",
            _columns(resolution),
        ),
        section(
            "How sure the matches are",
            f"Pairs of records, by their chance of being one thing. A match needs {found.min_score:.0%}, and must fit "
            "the rest of its cluster. Pairs under 3% are left out. The expected precision and recall follow from these "
            "chances: they are estimates, not measurements.",
            charts.histogram(series, "Pairs"),
        ),
        section(
            "Sizes of the clusters",
            "",
            charts.sizes(map(len, clusters.values()), "Records in the cluster", "Clusters"),
            table(("The largest", "Records", "Its weakest match"), largest),
        ),
        section(
            "What each field contributed",
            "As estimated on these records, for each field taken alone. One bit doubles the odds of a match.",
            _weights(found),
        ),
        *(section(*_SAMPLES[kind], _pairs(pairs, by_ref, resolution)) for kind, pairs in found.samples.items()),
    )


def _sources(resolution: Resolution, several: Sequence[Sequence[StoredProfile]]) -> Markup:
    records = Counter(each.profile.source for each in resolution.profiles)
    matched = Counter(each.profile.source for members in several for each in members)
    return table(("Source", "Records", "With a duplicate"), ((name, n, matched[name]) for name, n in records.items()))


def _columns(resolution: Resolution) -> Markup:
    rows = ((c.source, c.name, c.kind.value, "–" if c.kind in UNCOMPARED else c.field) for c in resolution.columns)
    return table(("Source", "Column", "Kind", "Compared as"), rows)


def _weights(found: Findings) -> Markup:
    fields = sorted(found.weights, key=lambda name: -found.weights[name][0])[:FIELDS]
    if not fields:
        return tag("p", "No field was compared.")
    series = {
        "The same value": (charts.GOOD, [round(max(found.weights[name][0], 0), 1) for name in fields]),
        "Another value": (charts.BAD, [round(min(found.weights[name][1], 0), 1) for name in fields]),
    }
    return charts.by_field(fields, series, "Bits against and for a match")


def _pairs(
    pairs: Sequence[tuple[str, str, float]], by_ref: Mapping[str, StoredProfile], resolution: Resolution
) -> Markup:
    def one(left: str, right: str, chance: float) -> Markup:
        records = side_by_side([by_ref[left], by_ref[right]], resolution.columns)
        rows = (
            (
                name,
                *(
                    tag("mark", text[:LONGEST_CELL]) if all(texts) and len(set(map(fold, texts))) > 1 else text
                    for text in texts
                ),
            )
            for name, *texts in zip(records.header, *records.rows, strict=True)
        )
        return table((f"Chance {percent(chance)}", left, right), rows)

    return tag("div", [one(*pair) for pair in pairs], kind="pair") if pairs else tag("p", "There are none.")
