"""A resolution, made again from what is stored."""

import numpy as np

from sameas.graph import Graph
from sameas.profiles.matching.trust import expected_scores
from sameas.profiles.matching.verdicts import Edge
from sameas.profiles.output.confidence import confidences
from sameas.profiles.output.findings import findings
from sameas.profiles.results import Resolution
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.util.batching import batched
from sameas.util.progress import progress


def resolution_of(graph: Graph, stored: Collection) -> Resolution:
    with progress("Reading the collection", stored.profiles) as advance:
        profiles = tuple(reading.all_profiles(graph, stored))
        places = {each.ref: place for place, each in enumerate(profiles)}
        edges: dict[tuple[str, str], Edge] = {}
        for refs in batched(places, reading.PAGE):
            # One may have been added since.
            edges |= {e[:2]: e for e in reading.edges(graph, stored, refs) if e.left in places and e.right in places}
            advance(len(refs))
    left, right = np.array([(places[a], places[b]) for a, b in edges], dtype=np.int64).reshape(-1, 2).T
    chances = np.array([edge.probability for edge in edges.values()], dtype=np.float64)
    clusters, models = [each.cluster for each in profiles], catalog.models_of(graph, stored)
    precision, recall = expected_scores(np.unique(clusters, return_inverse=True)[1], left, right, chances)
    shared = [edge.neighbours for edge in edges.values() if edge.neighbours is not None]
    cluster_of = dict(zip(places, clusters, strict=True))
    return Resolution(
        stored.name,
        profiles,
        stored.columns,
        stored.settings.unique,
        0,
        0.0,
        (),
        expected_precision=precision,
        expected_recall=recall,
        confidence=confidences(clusters, left, right, chances),
        _findings=findings(list(places), cluster_of, (left, right, chances), models, shared, stored.settings.min_score),
    )
