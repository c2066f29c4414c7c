"""What `sameas learn` found for a knowledge base: by how much each weight differs from the shipped one."""

import json
from collections.abc import Mapping

from sameas.graph import Graph
from sameas.scoring import Model

Shifts = Mapping[str, Mapping[str, float]]
"""By model and feature."""


def read_shifts(graph: Graph, kb: str) -> Shifts:
    rows = graph.read("kb/learned/fetch", {"kb": kb})
    return json.loads(rows[0]["shifts"]) if rows else {}


def write_shifts(graph: Graph, kb: str, shifts: Shifts) -> None:
    graph.write("kb/learned/keep", {"kb": kb, "shifts": json.dumps(shifts) if shifts else None})


def model_for(graph: Graph, kb: str, shipped: Model) -> Model:
    return shipped.moved(read_shifts(graph, kb).get(shipped.name, {}))
