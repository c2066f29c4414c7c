"""Resolving records. The peer compares whole rows: mutual best matches of two sources, else connected components."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from scipy.sparse.csgraph import connected_components

from sameas.evaluation import scores
from sameas.profiles import pipeline
from sameas.profiles.loading import ReadOptions, load
from sameas.profiles.matching.trust import outlook
from sameas.profiles.matching.weights import probabilities
from sameas.profiles.settings import Settings
from scoreboard import tfidf
from scoreboard.record_shapes import RESHAPES, Ref, read_records, record_files
from scoreboard.trials import Job, Result, Trial, sure_counts, write_rows

MUTUAL_BEST, SAME_CLUSTER, NEIGHBOURS = 0.2, 0.7, 100


def scored(trial: Trial, out: Path, refs: Sequence[Ref], clusters: Iterable[object]) -> dict[str, float]:
    rows = ([*ref, cluster] for ref, cluster in zip(refs, clusters, strict=True))
    return scores.records(trial.folder, write_rows(out / "clusters.csv", [["source", "id", "cluster"], *rows]))


def ours(trial: Trial, out: Path) -> Result:
    """In memory, since storing changes no cluster and the pairs' probabilities are needed."""
    records = read_records(trial.folder)
    resolved = pipeline.resolve_profiles(load(record_files(trial.folder), ReadOptions()).profiles, Settings(), {})
    refs, verdicts = [(profile.source, profile.id) for profile in resolved.profiles], resolved.verdicts
    pairs = zip(verdicts.left, verdicts.right, probabilities(verdicts.bits), strict=True)
    sure = sure_counts(
        (chance, records.gold[refs[left]] == records.gold[refs[right]])
        for left, right, chance in pairs
        if len(records.tables) != 2 or refs[left][0] != refs[right][0]
    )
    figures = scored(trial, out, refs, verdicts.clusters.tolist())
    said = outlook(verdicts, [key for _, key in refs], resolved.settled)
    expected = {"expected precision": said.precision, "expected recall": said.recall} if "f1" in figures else {}
    return Result(figures | {name: share for name, share in expected.items() if share is not None}, sure)


def peer(trial: Trial, out: Path) -> Result:
    tables = read_records(trial.folder).tables
    rows = [(source, row) for source, own in tables.items() for row in own[1:]]
    vectors = tfidf.vectors([" ".join(row[1:]) for _, row in rows])
    if len(tables) == 2:
        first, clusters = len(next(iter(tables.values()))) - 1, list(range(len(rows)))
        back = tfidf.nearest(vectors[first:], vectors[:first])[0]
        for one, (other, cosine) in enumerate(zip(*tfidf.nearest(vectors[:first], vectors[first:]), strict=True)):
            if cosine >= MUTUAL_BEST and back[other] == one:
                clusters[first + other] = one
    else:
        clusters = connected_components(tfidf.neighbours(vectors, vectors, NEIGHBOURS, SAME_CLUSTER), directed=False)[1]
    return Result(scored(trial, out, [(source, row[0]) for source, row in rows], clusters))


JOB = Job("records", ["f1", "left_alone"], lambda folder: (folder / "gold.csv").exists(), ours, peer, RESHAPES)
