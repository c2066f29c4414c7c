"""A resolution, made again from what is stored."""

from collections.abc import Iterable

import numpy as np

from sameas.graph import Graph
from sameas.profiles.matching.trust import expected_scores
from sameas.profiles.output.confidence import confidences
from sameas.profiles.output.findings import findings
from sameas.profiles.results import Resolution, StoredProfile
from sameas.profiles.store import catalog, reading
from sameas.profiles.store.catalog import Collection
from sameas.util.batching import bulk_work
from sameas.util.progress import progress


@bulk_work()
def resolution_of(graph: Graph, stored: Collection, known: Iterable[StoredProfile] | None = None) -> Resolution:
    """`known` has all the profiles, if they need not be read."""
    with progress("Reading the collection"):
        profiles = tuple(reading.all_profiles(graph, stored) if known is None else known)
        refs = [each.ref for each in profiles]
        left, right, chances, shared = reading.all_chances(graph, stored, refs)
    clusters, models = [each.cluster for each in profiles], catalog.models_of(graph, stored)
    numbers = np.unique(clusters, return_inverse=True)[1]
    precision, recall = expected_scores(numbers, left, right, chances)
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
        _findings=findings(refs, numbers, (left, right, chances), models, shared, stored.settings.min_score),
    )
