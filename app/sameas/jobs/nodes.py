"""Whether the nodes that a job reads have changed. Neo4j keeps no such mark, so they are read to find out."""

import hashlib

from sameas.graph import Graph
from sameas.jobs.plan import Job
from sameas.kb import api as kbs
from sameas.profiles.nodes import same_as
from sameas.profiles.nodes.reading import read_nodes
from sameas.profiles.nodes.selecting import Selection, select
from sameas.profiles.store import catalog, decisions
from sameas.util.progress import quietly

INPUT = "the graph"


def reads_nodes(job: Job) -> bool:
    return bool(job.options.get("labels") or job.options.get("query"))


@quietly()
def nodes_digest(graph: Graph, job: Job) -> str:
    options = job.options
    if job.kind == "kb":
        return kbs.nodes_digest(options["kb"], options["labels"], options.get("id_property"), options.get("settings"))
    stored = catalog.find(graph, options["collection"])
    selected = select(graph, Selection(options.get("labels", ()), [options["query"]] if "query" in options else []))
    read = read_nodes(graph, selected, options.get("id_column"), stored.settings.nodes if stored else {})
    digest = hashlib.sha256()
    for profile in read.loaded.profiles:
        digest.update(ascii(profile).encode())
    return digest.hexdigest()


def results_digest(graph: Graph, job: Job) -> str:
    """Of what a run leaves. If someone has removed a part of it, or has decided a pair since, it is out of date."""
    if job.kind == "kb":
        return ""
    name = job.options["collection"]
    left: list[object] = [catalog.find(graph, name) is not None]
    if job.options.get("write"):
        left += [same_as.count(graph, name), decisions.history(graph, name)]
    return hashlib.sha256(ascii(left).encode()).hexdigest()
