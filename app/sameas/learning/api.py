"""Learning, for the command and Python programs."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from sameas.errors import UsageError
from sameas.graph import Graph, connect
from sameas.kb import catalog
from sameas.kb.api import FilePath, as_paths
from sameas.kb.learned import read_shifts, write_shifts
from sameas.kb.model import Kb
from sameas.learning.cells import corrected_cells, gold_cells
from sameas.learning.mentions import corrected_mentions, gold_mentions
from sameas.learning.results import LearnedModel, Learning
from sameas.learning.validation import Answer, cross_validated, right_share, shifts_for
from sameas.tables.cea.nil import CELLS
from sameas.text.disambiguation.model import TEXT
from sameas.util.batching import bulk_work
from sameas.util.progress import note, progress
from sameas_loaders.errors import InputError

FEWEST_ANSWERS = 10


def learn(kb: str | None = None, gold: FilePath | Iterable[FilePath] = (), *, forget: bool = False) -> Learning:
    """Fit this knowledge base's weights for text and tables to its stored corrections and to the `gold` files.

    With `forget`, go back to the shipped weights. The corrections stay.
    """
    graph, paths = connect(), as_paths(gold)
    name = catalog.find_summary(graph, kb)["name"]
    if forget:
        if paths:
            raise UsageError("Forgetting takes no gold files.")
        write_shifts(graph, name, {})
        return Learning(kb=name, models=[])
    with graph.lock(f"the weights of {name}"), bulk_work():
        return catalog.with_kb(graph, name, lambda opened: _learn(graph, opened, paths))


def _learn(graph: Graph, kb: Kb, paths: Sequence[Path]) -> Learning:
    mentions, cells = _answers(graph, kb, paths)
    shifts, models = dict(read_shifts(graph, kb.name)), []
    for job, shipped, answers in (("text", TEXT, mentions), ("tables", CELLS, cells)):
        decided = sum(answer.times for answer in answers if answer.is_decided)
        if decided < FEWEST_ANSWERS:
            if decided:
                note(f"{job.capitalize()}: {decided} of the {FEWEST_ANSWERS} answers that are needed to fit weights.")
            continue
        with progress(f"Fitting the weights of {job}"):
            before = round(right_share(shipped.moved(shifts.get(shipped.name, {})), answers), 4)
            after = round(cross_validated(shipped, answers), 4)
            if after > before:
                shifts[shipped.name] = shifts_for(shipped, answers)
        models.append(LearnedModel(job=job, answers=decided, before=before, after=after, adopted=after > before))
    write_shifts(graph, kb.name, shifts)
    return Learning(kb=kb.name, models=models)


def _answers(graph: Graph, kb: Kb, paths: Sequence[Path]) -> tuple[list[Answer], list[Answer]]:
    mentions, cells = list[Answer](), list[Answer]()
    for path in paths:
        if (path / "gold/cea.csv").is_file():
            cells += gold_cells(graph, kb, path)
        elif (file := path / "docs.jsonl" if path.is_dir() else path).suffix.lower() in (".jsonl", ".ndjson", ".json"):
            mentions += gold_mentions(graph, kb, file)
        else:
            cure = "Give documents with their mentions' entities as .jsonl, or a folder with tables/ and gold/cea.csv."
            raise InputError(path, "this is no gold file", cure)
    return mentions + corrected_mentions(graph, kb), cells + corrected_cells(graph, kb)
