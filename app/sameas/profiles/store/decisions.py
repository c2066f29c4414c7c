"""What people have decided about pairs. Every decision is kept, so that undoing one brings back the one before."""

from collections.abc import Iterable
from dataclasses import asdict

from sameas.graph import Graph, Transaction
from sameas.profiles.results import Decision


def history(graph: Graph, name: str) -> list[Decision]:
    rows = graph.read("profiles/decisions", {"name": name})
    return [Decision(**row) for row in rows]


def standing(decisions: Iterable[Decision]) -> dict[tuple[str, str], bool]:
    return {(decision.left, decision.right): decision.same for decision in decisions}


def change(tx: Transaction, name: str, before: Iterable[Decision], after: Iterable[Decision]) -> None:
    old, new = set(before), set(after)
    if gone := old - new:
        tx.run("profiles/delete_decisions", {"name": name, "numbers": [decision.number for decision in gone]})
    if added := new - old:
        tx.run("profiles/add_decisions", {"name": name, "decisions": [asdict(decision) for decision in added]})
