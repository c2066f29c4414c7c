"""The stored knowledge bases: which generation each shows, switching to a new one, and sweeping away the others."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import lru_cache
from typing import TypeVar

from sameas.errors import NotFound, SameasError, UsageError
from sameas.graph import Graph, Row, Transaction
from sameas.kb.loading.derived import index_paths
from sameas.kb.model import Generation, Kb, Predicate
from sameas.kb.terms import TermStatistics, unpack_statistics
from sameas.kb.vocabulary import Role
from sameas.util.progress import progress

T = TypeVar("T")
ATTEMPTS = 3


class Replaced(SameasError):
    """The knowledge base was loaded anew, or dropped, while it was being read."""


def lock_name(name: str) -> str:
    return f"the knowledge base {name}"


def summaries(graph: Graph) -> list[Row]:
    return [row["kb"] for row in graph.read("kb/list")]


def find_summary(graph: Graph, name: str | None) -> Row:
    """The knowledge base of that name, or the only one."""
    stored = {summary["name"]: summary for summary in summaries(graph)}
    if name in stored:
        return stored[name]
    if not stored:
        raise NotFound("There is no knowledge base yet. Load one with `sameas kb load FILE --kb NAME`.")
    if name is not None:
        raise NotFound(f"There is no knowledge base {name!r}. These are loaded: {', '.join(stored)}.")
    if len(stored) > 1:
        raise UsageError(f"Several knowledge bases are loaded. Choose one with --kb: {', '.join(stored)}.")
    return next(iter(stored.values()))


def open_kb(graph: Graph, name: str | None) -> Kb:
    summary = find_summary(graph, name)
    predicates = _predicates(graph, summary["generation"], summary["loaded_at"])
    kb = Kb(summary["generation"], summary["name"], predicates, summary["entities"], summary["max_popularity"])
    _renew_old_paths(graph, kb, summary["loaded_at"])
    return kb


@lru_cache(maxsize=16)
def _renew_old_paths(graph: Graph, kb: Kb, _loaded_at: str) -> None:
    asked = {"kb": kb.name}
    if graph.read("kb/load/paths_are_by_id", asked):
        with graph.lock(f"the paths of {kb.name}"):
            if graph.read("kb/load/paths_are_by_id", asked):
                graph.write("kb/load/index_number", index=kb.index("number"), **kb.labels)
                graph.run("kb/load/await_indexes", {"indexes": [kb.index("number")]})
                index_paths(graph, kb)
                graph.write("kb/load/paths_are_numbered", asked)


def with_kb(graph: Graph, name: str | None, work: Callable[[Kb], T]) -> T:
    """Do `work` on one generation of the knowledge base. If a reload takes that away meanwhile, do it again."""
    for _ in range(ATTEMPTS):
        kb = open_kb(graph, name)
        try:
            result = work(kb)
        except Exception:
            if _is_current(graph, kb):
                raise
        else:
            if _is_current(graph, kb):
                return result
    raise Replaced(f"The knowledge base {kb.name} keeps being reloaded. Try again when that has finished.")


def _is_current(graph: Graph, kb: Kb) -> bool:
    return any(summary["generation"] == kb.number for summary in summaries(graph))


@lru_cache(maxsize=16)
def _predicates(graph: Graph, generation: int, _loaded_at: str) -> tuple[Predicate, ...]:
    rows = graph.read("kb/predicates", **Generation(generation).labels)
    return tuple(Predicate(role=Role(row.pop("role")), **row) for row in rows)


@lru_cache(maxsize=4)
def term_statistics(graph: Graph, kb: Kb) -> TermStatistics:
    rows = graph.read("kb/terms", {"kb": kb.name, "generation": kb.number})
    if not rows:
        raise Replaced(f"The knowledge base {kb.name} was reloaded or dropped.")
    return unpack_statistics(rows[0]["terms"])


def stored_digest(graph: Graph, name: str) -> str | None:
    return next((summary["digest"] for summary in summaries(graph) if summary["name"] == name), None)


def begin(graph: Graph, name: str) -> Generation:
    """A new generation, noted down first so that it can be swept if its load is killed."""
    generation = Generation(graph.next_generation())
    graph.write("kb/load/begin", {"kb": name, "generation": generation.number})
    return generation


def write_predicates(graph: Graph, kb: Kb) -> None:
    predicates = [asdict(predicate) | {"role": predicate.role.value} for predicate in kb.predicates if predicate.count]
    graph.write("kb/load/predicates", {"kb": kb.name, "predicates": predicates}, **kb.labels)


def switch(graph: Graph, name: str, generation: Generation, facts: Mapping[str, object]) -> tuple[int, int]:
    """Show the new generation and move all links to it, at once. Counts the links moved, and those left without."""

    def work(tx: Transaction) -> tuple[int, int]:
        parameters = {"kb": name, "generation": generation.number, "facts": facts}
        if tx.run("kb/load/switch", parameters)[0]["previous"] is None:
            return 0, 0
        counts = tx.run("kb/load/move_links", parameters, **generation.labels)[0]
        tx.run("kb/links/remove_unused_placeholders", parameters)
        return counts["moved"], counts["without_entity"]

    return graph.transaction(work)


def drop(graph: Graph, name: str) -> None:
    with graph.lock(lock_name(name)):
        graph.write("kb/retire", {"kb": name})
        sweep(graph, name)


def sweep(graph: Graph, name: str) -> None:
    """Delete the generations that are not shown. The caller holds the knowledge base's lock."""
    for row in graph.read("kb/sweep/unused_generations", {"kb": name}):
        generation = Generation(row["generation"])
        with progress("Removing the earlier version"):
            for index in graph.run("graph/indexes"):
                if index["name"].startswith(generation.index("")):
                    graph.write("kb/sweep/index", index=index["name"])
            # Edges first, in batches: a hub has too many to go with its node in one transaction.
            for query in ("kb/sweep/edges", "kb/sweep/nodes"):
                for label in generation.labels.values():
                    graph.run(query, Label=label)
        graph.write("kb/sweep/forget", {"kb": name, "generation": generation.number})
    graph.write("kb/sweep/empty_entry", {"kb": name})
