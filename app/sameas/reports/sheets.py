"""The report of a match, or of annotated tables."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import fmean

from sameas.lists.results import SURE
from sameas.reports import charts
from sameas.reports.page import Markup, figures, page, percent, remarks, section, table, tag
from sameas.sheets.model import Sheet, chance_of, state_of
from sameas.tables.results import CellLink

SAMPLES = 10
FIELDS = 30
ALIKE = 0.9
_STATES = {
    "linked": ("Sure", charts.GOOD),
    "doubtful": ("Doubtful", charts.DOUBT),
    "unlinked": ("Refused", charts.PLAIN),
}


def sheet_report(sheets: Sequence[tuple[Sheet, Sequence[CellLink]]]) -> str:
    """Each comes with its links as they are now."""
    title = _title(sheets[0][0]) if len(sheets) == 1 else f"{len(sheets):,} annotated tables"
    return page(title, *(part for sheet, links in sheets for part in _parts(sheet, links)))


def _title(sheet: Sheet) -> str:
    return (
        f"{sheet.name}, matched against {sheet.matching.list}"
        if sheet.matching
        else f"{sheet.name}, linked to {sheet.kb}"
    )


def _parts(sheet: Sheet, links: Sequence[CellLink]) -> list[Markup]:
    by_state = {state: [link for link in links if state_of(link) == state] for state in (*_STATES, "decided")}
    linked, word = [link for link in links if link.entity], "matched" if sheet.matching else "linked"
    series = {
        name: (colour, charts.binned(map(chance_of, by_state[state]))) for state, (name, colour) in _STATES.items()
    }
    return [
        tag("h1", _title(sheet)),
        figures(
            ("rows read", len(sheet.rows)),
            (f"of {len(links):,} names {word}", len(linked)),
            ("of those doubtful", len(by_state["doubtful"])),
            ("decided by a person", len(by_state["decided"])),
            ("expected precision", percent(fmean(link.score for link in linked) if linked else None)),
        ),
        section("What was read and skipped", "", _read(sheet), remarks(sheet.messages)),
        section(f"What was {word}", "", _chosen(sheet, links)),
        section(
            "How sure the answers are",
            f"Each name that no person decided, by the chance of its best candidate. From {SURE:.0%} it counts as "
            "sure. The expected precision is the mean of the answers' chances: an estimate, not a measurement.",
            charts.histogram(series, "Names"),
        ),
        section(
            "Sizes of the clusters",
            "Names that got the same answer are one cluster.",
            charts.sizes(Counter(link.entity for link in linked).values(), "Names in the cluster", "Clusters"),
        ),
        section(
            "What each field contributed",
            "How often a column agreed with the row's answer; for the names, how often they were nearly the same. A "
            "column that seldom agrees is unknown to the other side, and did not count.",
            _fields(sheet, linked),
        ),
        section("Sure cases", "", _samples(sheet, by_state["linked"])),
        section("Doubtful cases", "These are worth a look.", _samples(sheet, by_state["doubtful"])),
        section("Refused cases", "Each with its best candidate, if it has one.", _samples(sheet, by_state["unlinked"])),
    ]


def _read(sheet: Sheet) -> Markup:
    rows: list[tuple[str, object]] = [
        (f"Data in {sheet.name}" + (f", sheet {sheet.sheet}" if sheet.sheet else ""), len(sheet.rows))
    ]
    rows += [
        ("Skipped, blank" if reason == "blank" else f"Skipped, as a row {reason}", count)
        for reason, count in sheet.skipped
    ]
    if sheet.matching:
        rows.append((f"Data in {sheet.matching.list}", len(sheet.matching.rows)))
    return table(("What", "Rows"), rows)


def _chosen(sheet: Sheet, links: Iterable[CellLink]) -> Markup:
    if matching := sheet.matching:
        rows = [
            (sheet.title(matching.column), matching.on, "matched"),
            *((*pair, "evidence") for pair in matching.evidence),
        ]
        return table(("Your column", "The list's column", "Used as"), rows)
    counts = Counter(link.column for link in links if link.entity)
    roles = {each.object: f"{each.name} of {sheet.title(each.subject)}" for each in sheet.relations}
    roles |= {} if sheet.subject is None else {sheet.subject: "the subject"}
    described = (
        (sheet.title(c.index), c.type_name or c.kind, roles.get(c.index), counts[c.index]) for c in sheet.columns
    )
    return table(("Column", "Holds", "Role", "Links"), described)


def _fields(sheet: Sheet, linked: Sequence[CellLink]) -> Markup:
    own = [link for link in linked if link.column == sheet.subject]
    if sheet.subject is None or not own:
        return tag("p", "No row has an answer.")
    alike = sum(
        any(each.entity == link.entity and each.parts["name"] >= ALIKE for each in link.candidates) for link in own
    )
    rows = [(sheet.title(sheet.subject), alike, len(own))]
    rows += [(sheet.title(each.column), each.agreeing, each.filled) for each in sheet.agreements]
    rows = sorted(rows, key=lambda row: -row[1])[:FIELDS]
    series = {
        "Agreed": (charts.GOOD, [agreed for _, agreed, _ in rows]),
        "Did not": (charts.PLAIN, [filled - agreed for _, agreed, filled in rows]),
    }
    return charts.by_field([name for name, _, _ in rows], series, "Rows with an answer")


def _samples(sheet: Sheet, links: Sequence[CellLink]) -> Markup:
    """Evenly from the likeliest to the least likely, and each text once."""
    distinct = sorted(
        {link.text: link for link in reversed(links)}.values(), key=lambda link: (-chance_of(link), link.row)
    )
    count = min(SAMPLES, len(distinct))
    chosen = [distinct[place * (len(distinct) - 1) // max(count - 1, 1)] for place in range(count)]

    def row(link: CellLink) -> tuple[object, ...]:
        best = next((each for each in link.candidates if link.entity in (None, each.entity)), None)
        answer = link.name or (best and best.name) or "–"
        return (
            str(link.row + 1),
            link.text,
            answer,
            percent(chance_of(link) or None),
            best and "; ".join(best.reasons[:3]),
        )

    return table(
        ("Row", "Name", "Answer" if links and links[0].entity else "Candidate", "Chance", "Why"), map(row, chosen)
    )
