"""Checks of the installation, each of which says how to mend what it finds."""

import os
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from sameas.errors import SameasError
from sameas.explore import store
from sameas.graph import Graph, connect, schema
from sameas.graph.failures import NO_GDS
from sameas.graph.gds import gds_in_words, has_gds
from sameas.localdb import settings
from sameas.localdb.home import current_home
from sameas.models.endpoint import served_models
from sameas.models.llm import LLM, exam_owner
from sameas.models.store import forget_answers
from sameas.papers.judges import prompts
from sameas.reviewer.prompts import CHOOSING

T = TypeVar("T")
OK, WARNING, PROBLEM = "ok", "warning", "problem"
LEAST_FREE_MB = 2_000
LEAST_MEMORY_MB = 3_000
_TASKS = (*prompts.TASKS, CHOOSING)


@dataclass(frozen=True)
class Finding:
    check: str
    status: str
    message: str


def examine(llm: str | None = None) -> Iterator[Finding]:
    graph = None
    try:
        graph = connect()
    except SameasError as error:
        yield Finding("schema" if "schema version" in str(error) else "server", PROBLEM, str(error))
    else:
        for check in (_server, _gds, _schema, _indexes, _memory, _links):
            yield _tried(check.__name__.lstrip("_"), check, graph)
    yield (served := _tried("llm", _llm, llm))
    if llm and served.status == OK:
        yield from _abilities(graph, llm)


def _tried(name: str, check: Callable[[T], tuple[str, str]], subject: T) -> Finding:
    try:
        return Finding(name, *check(subject))
    except SameasError as error:
        return Finding(name, PROBLEM, str(error))


def _server(graph: Graph) -> tuple[str, str]:
    neo4j = graph.read("graph/neo4j_version")[0]
    return OK, f"Neo4j {neo4j['version']} {neo4j['edition']} at {graph.address.uri}"


def _gds(graph: Graph) -> tuple[str, str]:
    if not has_gds(graph):
        return WARNING, f"Papers, and text's PageRank and HITS, cannot run. {NO_GDS}"
    return OK, gds_in_words(graph)


def _schema(graph: Graph) -> tuple[str, str]:
    return OK, f"Version {schema.stored_version(graph)}, as this sameas writes it"


def _indexes(graph: Graph) -> tuple[str, str]:
    states = {row["name"]: row["state"] for row in graph.read("graph/indexes")}
    if failed := [name for name, state in states.items() if state == "FAILED"]:
        return PROBLEM, f"{', '.join(failed)} failed. Free some disk, then load the knowledge base again with --force."
    return OK, f"{len(states)} indexes, none failed"


def _memory(graph: Graph) -> tuple[str, str]:
    if not graph.address.local:
        return OK, "The server's memory is set where it runs"
    home, machine = current_home(), settings.machine_memory_mb()
    memory = settings.size_memory(machine)
    stored = sum(file.stat().st_size for file in (home.server / "data/databases").rglob("*") if file.is_file()) >> 20
    free = shutil.disk_usage(home.path).free >> 20
    return judge_memory(machine, memory, stored, free)


def judge_memory(machine_mb: int, memory: settings.Memory, stored_mb: int, free_mb: int) -> tuple[str, str]:
    state = f"{memory.heap_mb:,} MB heap and {memory.page_cache_mb:,} MB page cache for {stored_mb:,} MB of data"
    if free_mb < max(LEAST_FREE_MB, stored_mb):
        return (
            WARNING,
            f"Only {free_mb:,} MB of disk is free, and a reload needs room for a copy. Free some, or move SAMEAS_HOME.",
        )
    if machine_mb < LEAST_MEMORY_MB or memory.heap_mb > machine_mb / 2:
        return (
            WARNING,
            f"{state}, on a machine of {machine_mb:,} MB. Lower SAMEAS_HEAP, or name a larger server in NEO4J_URI.",
        )
    if stored_mb > 2 * memory.page_cache_mb:
        return (
            WARNING,
            f"{state}. Lookups will wait for the disk: raise server.memory.pagecache.size in the home's neo4j.conf.",
        )
    return OK, state


def _links(graph: Graph) -> tuple[str, str]:
    missing = store.links_without_entity(graph)
    if not missing:
        return OK, "Every link ends at an entity"
    examples = "; ".join(f"{row['name']} ({row['kb']})" for row in missing[:5])
    return WARNING, (
        f"{sum(row['links'] for row in missing):,} links end at entities that have left their knowledge base, such as "
        f"{examples}. Link their sources again, or correct them."
    )


def _llm(model: str | None) -> tuple[str, str]:
    if model is None and not os.environ.get("OPENAI_BASE_URL"):
        return OK, "None is set, and none is needed. OPENAI_BASE_URL and --llm MODEL choose one."
    served = served_models(model or "")
    if model and not any(name in (model, f"{model}:latest") for name in served):
        return PROBLEM, f"The server does not list {model}. Give --llm one of: {', '.join(served[:20]) or 'none'}."
    return OK, f"The server answers, and has {model or ', '.join(served[:5]) or 'no model yet'}"


def _abilities(graph: Graph | None, model: str) -> Iterator[Finding]:
    """Each task's easy questions, asked afresh. None of the user's data is sent."""
    if graph:
        forget_answers(graph, exam_owner(model))
    failed = []
    with LLM(graph, model) as llm:
        for task in _TASKS:
            try:
                grade = llm.grade(task)
            except SameasError as error:
                yield Finding("llm answers", PROBLEM, str(error))
                return
            failed += [] if grade.passes else [task.name]
            yield Finding(
                f"llm: {task.name}",
                OK if grade.passes else WARNING,
                f"{grade.right} of {grade.asked} easy questions right",
            )
    if not failed:
        yield Finding("llm answers", OK, f"{model} is good enough to be used. That is a floor, and no measure of it.")
    elif len(failed) < len(_TASKS) / 2:
        yield Finding(
            "llm answers", WARNING, f"{model} is not good enough for {', '.join(failed)}, but is for the rest."
        )
    else:
        verdict = f"{model} is not good enough: it fails {len(failed)} of {len(_TASKS)} tasks. Try a larger model."
        yield Finding("llm answers", PROBLEM, verdict)
