"""What people have decided about pairs. Every decision is kept, so that undoing one brings back the one before."""

import getpass
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from datetime import UTC, datetime
from typing import NamedTuple

from sameas.graph import Graph, Row, Transaction
from sameas.profiles.results import Decision


class Trace(NamedTuple):
    """Enough to know a record again, and none of its values."""

    ref: str
    content: str
    names: tuple[str, ...]


class Waiting(NamedTuple):
    """A decision that is set aside until both its records are back."""

    decision: Decision
    traces: tuple[Trace, Trace]


def signature(by: str | None) -> tuple[str, str]:
    """Who decides, by default this machine's user, and when."""
    with suppress(OSError, KeyError):  # A container's user may have no name.
        by = by or getpass.getuser()
    return by or "unknown", datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def history(graph: Graph, name: str) -> list[Decision]:
    """The decisions that hold."""
    return stored(graph, name)[0]


def stored(graph: Graph, name: str) -> tuple[list[Decision], list[Waiting]]:
    holding, waiting = [], []
    for row in graph.read("profiles/decisions", {"name": name}):
        if traces := row.pop("traces"):
            one, other = (Trace(ref, content, tuple(names)) for ref, content, names in json.loads(traces))
            waiting.append(Waiting(Decision(**row), (one, other)))
        else:
            holding.append(Decision(**row))
    return holding, waiting


def everything(graph: Graph, name: str) -> list[Decision]:
    """Those that hold and those that wait, the oldest first."""
    holding, waiting = stored(graph, name)
    return sorted([*holding, *(each.decision for each in waiting)], key=lambda decision: decision.number)


def counts(graph: Graph, names: Iterable[str]) -> dict[str, int]:
    return {row["name"]: row["pairs"] for row in graph.read("profiles/count_decisions", {"names": list(names)})}


def standing(decisions: Iterable[Decision]) -> dict[tuple[str, str], bool]:
    return {(decision.left, decision.right): decision.same for decision in decisions}


def change(
    tx: Transaction, name: str, before: Iterable[Decision | Waiting], after: Iterable[Decision | Waiting]
) -> None:
    old, new = set(before), set(after)
    if gone := old - new:
        tx.run("profiles/delete_decisions", {"name": name, "numbers": [_row(each)["number"] for each in gone]})
    if added := new - old:
        tx.run("profiles/add_decisions", {"name": name, "decisions": list(map(_row, added))})


def _row(each: Decision | Waiting) -> Row:
    if isinstance(each, Decision):
        return asdict(each)
    return asdict(each.decision) | {"set_aside": True, "sameas_traces": json.dumps(each.traces)}
