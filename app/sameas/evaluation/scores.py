"""The four jobs' usual measures. Each figure lies between 0 and 1."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from pathlib import Path

from sameas.evaluation import files
from sameas.evaluation.coreference import Chains, conll
from sameas.evaluation.counts import Figures, Tally
from sameas_loaders.errors import InputError

TOPICS = 5
NIL = "NIL"


def text(gold: Path, output: Path) -> Figures:
    """On the gold's spans alone, and end to end, where a link on any other span counts against it too."""
    wanted = files.mention_values(files.gold_file(gold, "docs.jsonl"), "entity")
    said = {place: entity for place, entity in files.mention_values(output, "entity").items() if entity}
    right = sum(wanted.get(place) == entity for place, entity in said.items())
    in_kb = sum(entity is not None for entity in wanted.values())
    on_spans = Tally(right, len(said.keys() & wanted.keys()), in_kb)
    return {
        "precision": on_spans.precision,
        "in_kb_accuracy": on_spans.recall,
        "f1": on_spans.f1,
        "end_to_end_f1": Tally(right, len(said), in_kb).f1,
    }


def topics(gold: Path, output: Path) -> Figures:
    """Each document's first five topics against its `concepts`, averaged over the documents."""
    wanted = files.listed_entities(files.gold_file(gold, "docs.jsonl"), "concepts")
    said = files.listed_entities(output, "topics")
    first = {document: set(said.get(document, ())[:TOPICS]) for document in wanted}
    tallies = [Tally(len(first[d].intersection(own)), len(first[d]), len(own)) for d, own in wanted.items()]
    return {f"f1_at_{TOPICS}": sum(tally.f1 for tally in tallies) / max(len(tallies), 1)}


def tables(gold: Path, output: Path) -> Figures:
    """SemTab's F1 for cells, columns and column pairs. Answers for which the gold has no target do not count.

    A link on a target whose gold is NIL is wrong, and recall is over the other targets.
    """
    gold = files.gold_file(gold, "gold")
    for folder in (gold, output):
        if not (folder / "cea.csv").exists():
            raise InputError(folder, "this is not a folder with cea.csv", "Give SemTab's cea.csv, cta.csv and cpa.csv.")
    figures: Figures = {}
    for task, width in (("cea", 4), ("cta", 3), ("cpa", 4)):
        wanted = {row[:-1]: set(row[-1].split()) for row in files.headless_rows(gold / f"{task}.csv", width)}
        said = {row[:-1]: row[-1] for row in files.headless_rows(output / f"{task}.csv", width) if row[-1]}
        verdicts = [said[target] in iris for target, iris in wanted.items() if target in said]
        if wanted:
            tally = Tally(sum(verdicts), len(verdicts), sum(iris != {NIL} for iris in wanted.values()))
            figures |= {f"{task}_precision": tally.precision, f"{task}_f1": tally.f1}
        if task == "cea" and (unknown := list(files.headless_rows(gold / "nil.csv", 3))):
            figures["nil_left_unlinked"] = 1 - sum(cell in said for cell in unknown) / len(unknown)
    return figures


def records(gold: Path, output: Path) -> Figures:
    """On pairs of records. With just two sources, only pairs across them count.

    Where the gold has no pair, the figure is the share of the records that are left alone.
    """
    wanted, found = files.clusters(files.gold_file(gold, "gold.csv")), files.clusters(output)
    across_only = len({source for source, _ in wanted}) == 2

    def pairs(groups: Iterable[Hashable]) -> int:
        grouped = list(zip(groups, (source for source, _ in wanted), strict=True))
        every = sum(math.comb(size, 2) for size in Counter(group for group, _ in grouped).values())
        return every - across_only * sum(math.comb(size, 2) for size in Counter(grouped).values())

    said = [found.get(record, record) for record in wanted]  # A record that is missing stands alone.
    if not pairs(wanted.values()):
        return {"left_alone": sum(size == 1 for size in Counter(said).values()) / max(len(said), 1)}
    tally = Tally(pairs(zip(said, wanted.values(), strict=True)), pairs(said), pairs(wanted.values()))
    return {"precision": tally.precision, "recall": tally.recall, "f1": tally.f1}


def papers(gold: Path, output: Path) -> Figures:
    gold = files.gold_file(gold, "docs.jsonl")
    wanted, said = _chains(gold, "cluster"), _chains(output, "entity")
    return conll([(chains, said.get(document, [])) for document, chains in wanted.items()])


def _chains(path: Path, field: str) -> dict[str, Chains]:
    """By document, its groups of two or more mentions."""
    groups: dict[str, dict[str, set[tuple[int, int]]]] = defaultdict(lambda: defaultdict(set))
    for (document, start, end), group in files.mention_values(path, field).items():
        if group is not None:
            groups[document][group].add((start, end))
    return {document: [spans for spans in own.values() if len(spans) > 1] for document, own in groups.items()}


JOBS = {"text": text, "topics": topics, "tables": tables, "records": records, "papers": papers}
