"""Profiles, clusters and explanations, for people and for programs."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import IO, Any

from rich.text import Text

from sameas.cli.output import as_json, console, counted, one_line, table
from sameas.cli.sheets import FORMS, write_rows
from sameas.profiles.columns.column import NAME_KINDS, UNCOMPARED, Column
from sameas.profiles.merging import MergedRecord, MergedValue
from sameas.profiles.results import (
    CollectionInfo,
    Decision,
    Identity,
    PairExplanation,
    Resolution,
    SearchHit,
    StoredProfile,
    Survivors,
)
from sameas.profiles.values.periods import with_period
from sameas.util.progress import note

SHOWN_CLUSTERS, SHOWN_MEMBERS, SHOWN_COLUMNS = 20, 8, 60
_CELL_WIDTH = 200
_BAR = 10


def columns(found: Sequence[Column], file: IO[str]) -> None:
    sources = dict.fromkeys(column.source for column in found)
    holders: dict[tuple[str, str, str, str], list[str]] = {}
    for column in found:
        field = "" if column.kind in UNCOMPARED else column.field
        holders.setdefault((column.name, column.kind, field, _remarks(column)), []).append(column.source)
    rows = [(*row, "" if len(own) == len(sources) else _cut(", ".join(own), 40)) for row, own in holders.items()]
    if rows:
        headings = ["Column", "Kind", "Compared as", "Notes", "Only in" if any(row[-1] for row in rows) else ""]
        console(file).print(table(headings, rows[:SHOWN_COLUMNS]))
        more = f"... and {len(rows) - SHOWN_COLUMNS:,} more. " if len(rows) > SHOWN_COLUMNS else ""
        print(f"{more}To change these, edit the file that --save-config writes and pass it to --config.\n", file=file)


def _remarks(column: Column) -> str:
    remarks = {
        "key": column.key,
        f"several values, split at {column.separator}": column.separator,
        "day first": column.day_first,
        "decimal comma": column.decimal_comma,
        "part of the name": column.kind in NAME_KINDS[1:],
    }
    return "; ".join(remark for remark, holds in remarks.items() if holds)


def _cut(text: str, width: int = _CELL_WIDTH) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def _as_object(stored: StoredProfile) -> dict[str, Any]:
    return stored.profile.as_object() | {"cluster": stored.cluster}


def json_lines(found: Sequence[StoredProfile], file: IO[str]) -> None:
    file.writelines(as_json(_as_object(stored)) + "\n" for stored in found)


def clusters(resolution: Resolution, format: str, file: IO[str]) -> None:
    if format == "jsonl":
        json_lines(resolution.profiles, file)
    elif format in FORMS:
        listed = resolution._rows()
        write_rows(listed.header, listed.rows, format, file)
    else:
        _largest_clusters(resolution.profiles, file)


def survivors(found: Survivors, format: str, file: IO[str]) -> None:
    if format == "jsonl":
        file.writelines(as_json(record) + "\n" for record in found.records)
    elif format in FORMS:
        listed = found._rows()
        write_rows(listed.header, listed.rows, format, file)
    else:
        rows = [
            ("" if place else record.cluster, field, _cut(text), record.origins[field])
            for record in found.records[:SHOWN_CLUSTERS]
            for place, (field, text) in enumerate(record.values.items())
        ]
        console(file).print(table(["Cluster", "Field", "Value", "From"], rows))
        if len(found.records) > SHOWN_CLUSTERS:
            note(f"These are the first {SHOWN_CLUSTERS} of {len(found.records):,}. --out writes them all.")


def _largest_clusters(found: Sequence[StoredProfile], file: IO[str]) -> None:
    groups: dict[str, list[StoredProfile]] = {}
    for stored in found:
        groups.setdefault(stored.cluster, []).append(stored)
    several = sorted((group for group in groups.values() if len(group) > 1), key=len, reverse=True)
    if not several:
        print("No two profiles are the same thing.", file=file)
        return
    rows = []
    for group in several[:SHOWN_CLUSTERS]:
        for place, stored in enumerate(group[:SHOWN_MEMBERS]):
            values = " | ".join(value.text for value in stored.profile.attributes)
            rows.append(("" if place else stored.cluster, stored.ref, _cut(values, 110)))
        if len(group) > SHOWN_MEMBERS:
            rows.append(("", f"and {len(group) - SHOWN_MEMBERS:,} more", ""))
    console(file).print(table(["Cluster", "Profile", "Values"], rows))
    if len(several) > SHOWN_CLUSTERS:
        note(f"These are the {SHOWN_CLUSTERS} largest clusters. `sameas profiles export` or --out writes them all.")


def profiles(found: Iterable[StoredProfile], file: IO[str]) -> None:
    output = console(file)
    for stored in found:
        output.print(Text.assemble((one_line(stored.ref), "bold"), f"  in cluster {stored.cluster}"))
        rows = [(f"  {value.attribute}", with_period(value.text, value)) for value in stored.profile.attributes]
        rows += [(f"  {value.attribute}", with_period(f"→ {value.text}", value)) for value in stored.profile.relations]
        output.print(table(["", ""], rows))


def membership(ref: str, identity: Identity) -> dict[str, Any]:
    others = [member.ref for member in identity.members if member.ref != ref]
    return {"profile": ref, "cluster": identity.cluster, "name": identity.name, "same_as": others}


def placed(ref: str, identity: Identity) -> str:
    others = [member.ref for member in identity.members if member.ref != ref]
    if not others:
        return one_line(f"{ref} matches no other profile. Its cluster is {identity.cluster}.")
    more = f" and {len(others) - SHOWN_MEMBERS:,} more" if len(others) > SHOWN_MEMBERS else ""
    return one_line(f"{ref} is {identity.name} ({identity.cluster}), as in {', '.join(others[:SHOWN_MEMBERS])}{more}.")


def hits(found: Sequence[SearchHit], json: bool) -> None:
    if json:
        for hit in found:
            print(as_json(_as_object(hit.found) | {"score": hit.score, "matched": hit.matched}))
    elif found:
        rows = [
            (hit.found.ref, hit.found.name, _cut("; ".join(hit.matched)), f"{hit.score:.2f}", hit.found.cluster)
            for hit in found
        ]
        console().print(table(["Profile", "Name", "Matched", "Score", "Cluster"], rows, right=["Score"]))


def _pair_object(pair: PairExplanation) -> dict[str, Any]:
    return asdict(pair) | {"left": _as_object(pair.left), "right": _as_object(pair.right)}


def explanation(pair: PairExplanation, json: bool = False) -> None:
    if json:
        print(as_json(_pair_object(pair)))
        return
    largest = max((abs(each.score) for each in pair.contributions), default=0) or 1
    rows = [
        (
            each.field + (" (key)" if each.key else ""),
            _cut("; ".join(each.left)),
            _cut("; ".join(each.right)),
            "" if each.agreement == "missing" else each.agreement,
            "" if each.agreement == "missing" else f"{each.score:+.1f}",
            Text(
                ("+" if each.score > 0 else "-") * round(_BAR * abs(each.score) / largest),
                "green" if each.score > 0 else "red",
            ),
        )
        for each in pair.contributions
    ]
    console().print(table(["Field", pair.left.ref, pair.right.ref, "Agreement", "Score", ""], rows, right=["Score"]))
    print(
        f"\nsimsc {pair.simsc:.1f} (threshold {pair.threshold:.1f}), "
        f"rejsc {pair.rejsc}, probability {pair.probability:.0%}"
    )
    print(one_line(f"{'The same thing' if pair.same else 'Different things'}, because {pair.reason}."))


def queue(pairs: Sequence[PairExplanation], json: bool) -> None:
    if json:
        for pair in pairs:
            print(as_json(_pair_object(pair)))
    elif pairs:
        rows = [
            (
                pair.left.ref,
                pair.left.name,
                pair.right.ref,
                pair.right.name,
                f"{pair.probability:.0%}",
                _verdict(pair.same),
            )
            for pair in pairs
        ]
        console().print(table(["A", "Name", "B", "Name", "Probability", "Now"], rows, right=["Probability"]))
    else:
        note("No pair is in doubt.")


def _verdict(same: bool) -> str:
    return "same" if same else "different"


def decided(decision: Decision) -> str:
    return one_line(f"{decision.left} and {decision.right} are {'the same' if decision.same else 'different'}")


def decisions(made: Sequence[Decision], waiting: Sequence[Decision], json: bool) -> None:
    if json:
        for decision in made:
            print(as_json(decision))
    elif made:
        rows = [(each.number, each.left, each.right, _verdict(each.same), each.by, each.at) for each in made]
        console().print(table(["Number", "A", "B", "Decision", "By", "At"], rows, right=["Number"]))
    elif not waiting:
        note("Nothing has been decided yet. `sameas profiles review` asks about the doubtful pairs.")
    for each in waiting:
        note(f"Set aside until its records are back: decision {each.number}, that {decided(each)}.")


def merged(records: Sequence[MergedRecord], format: str, file: IO[str]) -> None:
    """In CSV each attribute has two columns: its values, and in the same order the profiles that give each."""
    if format == "jsonl":
        file.writelines(as_json(record) + "\n" for record in records)
    elif format in FORMS:
        names = list(dict.fromkeys(value.attribute for each in records for value in each.attributes + each.relations))
        header = ["cluster", "profiles", *(name + end for name in names for end in ("", " sources"))]
        write_rows(header, (_merged_row(record, names) for record in records), format, file)
    else:
        rows = [
            ("" if place else record.cluster, value.attribute, _cut(_dated(value)), _cut(" ".join(value.profiles)))
            for record in records
            for place, value in enumerate(record.attributes + record.relations)
        ]
        console(file).print(table(["Cluster", "Attribute", "Value", "Profiles"], rows))


def _merged_row(record: MergedRecord, names: Sequence[str]) -> list[str]:
    values = record.attributes + record.relations
    cells = (cell for name in names for cell in _value_cells([each for each in values if each.attribute == name]))
    return [record.cluster, " ".join(record.profiles), *cells]


def _value_cells(values: Sequence[MergedValue]) -> tuple[str, str]:
    return " | ".join(map(_dated, values)), " | ".join(" ".join(value.profiles) for value in values)


def _dated(value: MergedValue) -> str:
    provenance = ", ".join(f"{key} {text}" for key, text in value.provenance.items())
    return f"{value.text} ({provenance})" if provenance else value.text


def collections(found: Sequence[CollectionInfo], json: bool) -> None:
    if json:
        for each in found:
            print(as_json(each))
    elif found:
        rows = [
            (each.name, f"{each.profiles:,}", f"{each.identities:,}", f"{each.decisions:,}", _sources(each))
            for each in found
        ]
        headings = ["Collection", "Profiles", "Clusters", "Decisions", "Sources"]
        console().print(table(headings, rows, right=headings[1:4]))
    else:
        note("There are no collections yet. `sameas profiles resolve FILE` makes one.")


def _sources(collection: CollectionInfo) -> str:
    sources = sorted({column.source for column in collection.columns})
    if len(sources) > SHOWN_MEMBERS:
        return counted(len(sources), "source")
    return ", ".join(f"{source} (unique)" if source in collection.unique else source for source in sources)
