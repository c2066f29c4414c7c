"""Sampling a knowledge base's names, and keeping its survey."""

from contextlib import suppress
from typing import NamedTuple

from sameas.errors import SameasError
from sameas.graph import Graph
from sameas.kb.model import Kb, any_of
from sameas.kb.vocabulary import Role

FORM = 5
"""Raise it when surveys are made in another way. A stored one of another form is made anew."""
SAMPLED_AMONG = 2_000_000


class SampledName(NamedTuple):
    key: str
    text: str
    node: int
    label: str
    types: list[str]


def sample(graph: Graph, kb: Kb, size: int) -> tuple[int, list[SampledName]]:
    """How many names there are, and some of them. They are the same after every load of the same files."""
    parameters, types = {"size": size, "among": SAMPLED_AMONG}, any_of(kb.edge_types(Role.TYPE))
    [row] = graph.read("text/survey/sample", parameters, Type=types, **kb.labels)
    return row["names"], [SampledName(*name) for name in row["sample"]]


def spellings(graph: Graph, kb: Kb) -> list[str]:
    words: list[str] = graph.read("text/survey/spellings", **kb.labels)[0]["words"]
    return words


def fetch(graph: Graph, kb: Kb) -> bytes | None:
    rows = graph.read("text/survey/fetch", {"kb": kb.name, "of": [kb.number, FORM]})
    return rows[0]["survey"] if rows else None


def keep(graph: Graph, kb: Kb, survey: bytes) -> None:
    with suppress(SameasError):  # A user who may only read gets the same survey, anew in each run.
        graph.write("text/survey/keep", {"kb": kb.name, "of": [kb.number, FORM], "survey": survey})
