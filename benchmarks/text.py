"""Text linking: accuracy of each method beside exact lookup, ablations, detection, speed and growth."""

import statistics
import subprocess
import sys
import tempfile
import timeit
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

from measuring import COST_COLUMNS, Part, kb_of, main, measured

from sameas.cli.show.text import write_documents
from sameas.evaluation import scores
from sameas.graph import connect
from sameas.kb import catalog, lookup
from sameas.text.api import link_documents
from sameas.text.disambiguation import auto, paths
from sameas.text.options import Options
from sameas.text.results import LinkedDocument, Mention
from sameas_loaders.documents import Document, read_documents

SETS = ("toponyms", "diseases", "wikipedia")
METHODS = {
    "auto": Options(),
    "paths, degree": Options(method="paths"),
    "paths, pagerank": Options(method="paths", centrality="pagerank"),
    "paths, hits": Options(method="paths", centrality="hits"),
    "neighborhood": Options(method="neighborhood"),
}


def sets(data: Path) -> list[Path]:
    return [data / "text" / name for name in SETS]


def documents(folder: Path) -> list[Document]:
    return list(read_documents(folder / "docs.jsonl"))


def scored(folder: Path, linked) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        with Path(scratch, "out.jsonl").open("w", encoding="utf-8") as file:
            write_documents(linked, "jsonl", file)
        return scores.text(folder, Path(file.name))


def by_exact_lookup(folder: Path) -> list[LinkedDocument]:
    """The baseline: the most popular entity of exactly that name."""
    graph, given = connect(), documents(folder)
    kb = catalog.open_kb(graph, kb_of(folder))
    hits = lookup.exact(graph, kb, {d.text[start:end] for d in given for start, end in d.spans}, limit=1)

    def mention(text: str, start: int, end: int) -> Mention:
        found = hits[text[start:end]]
        return Mention(start=start, end=end, text=text[start:end], entity=found[0].entity.iri if found else None)

    return [
        LinkedDocument(id=d.id, text=d.text, mentions=[mention(d.text, *s) for s in d.spans], kb=kb.name, method="")
        for d in given
    ]


def accuracy(data: Path, link) -> list[str]:
    figures = [scored(folder, link(folder)) for folder in sets(data)]
    return [f"{own['in_kb_accuracy']:.3f} / {own['f1']:.3f}" for own in figures]


def linker(options: Options):
    return lambda folder: link_documents(documents(folder), kb_of(folder), options, save=False)


def methods(data: Path):
    yield ["exact lookup + popularity", *accuracy(data, by_exact_lookup)]
    for name, options in METHODS.items():
        yield [name, *accuracy(data, linker(options))]


def ablations(data: Path):
    def off(module, step: str):
        return mock.patch.object(module, step, lambda *_: None)

    no_paths = mock.patch.object(paths, "connecting_paths", lambda graph, kb, passages: [[] for _ in passages])
    for name, options, first, second in [
        ("auto, no embeddings", METHODS["auto"], off(auto, "weigh_meaning"), nullcontext()),
        ("auto, no embeddings and no graph", METHODS["auto"], off(auto, "weigh_meaning"), off(auto, "weigh_support")),
        ("paths, text similarity alone", METHODS["paths, degree"], no_paths, nullcontext()),
    ]:
        with first, second:
            yield [name, *accuracy(data, linker(options))]


def detection(data: Path):
    for folder in (data / "text/toponyms", data / "text/diseases"):
        unmarked = [replace(document, spans=None) for document in documents(folder)]
        figures = scored(folder, link_documents(unmarked, kb_of(folder), Options(), save=False))
        yield [folder.name, figures["in_kb_accuracy"], figures["f1"], figures["end_to_end_f1"]]


def speed(data: Path):
    folder = data / "text/toponyms"
    given, kb = documents(folder), kb_of(folder)
    mentions = sum(len(document.spans) for document in given)
    runs = {"exact lookup, nothing stored": lambda: by_exact_lookup(folder)}
    for name in ("auto", "paths, degree", "neighborhood"):
        runs[name] = lambda options=METHODS[name]: list(link_documents(given, kb, options))
    for name, run in runs.items():
        run()  # To warm the server.
        with measured() as cost:
            run()
        yield [name, f"{mentions / cost.seconds:,.0f}", *cost.cells()]


def length(data: Path):
    folder = data / "text/toponyms"
    words, kb = " ".join(document.text for document in documents(folder)).split(), kb_of(folder)
    for count in (12_500, 25_000, 50_000, 100_000):
        with measured() as cost:
            [linked] = link_documents([Document("long", " ".join(words[:count]))], kb, Options())
        yield [f"{count:,}", f"{len(linked.mentions):,}", *cost.cells()]


def commands(data: Path):
    link = ["text", "link", "--kb", kb_of(data / "text/toponyms"), "--text", "The rodeo left Dallas for Paris, Texas."]
    for name, given in {"Python alone": ["-c", ""], "sameas --help": ["--help"], "sameas text link": link}.items():
        command = [sys.executable, *(["-m", "sameas"] if name.startswith("sameas") else []), *given]
        run = partial(subprocess.run, command, check=True, capture_output=True)
        yield [name, statistics.median(timeit.repeat(run, number=1, repeat=7))]


PARTS = {
    "methods": Part("Spans given: in-KB accuracy / F1", ["Method", *SETS], methods),
    "ablations": Part("Ablations: in-KB accuracy / F1", ["Method", *SETS], ablations),
    "detection": Part("Spans not given", ["Set", "Recall", "F1 on gold spans", "End-to-end F1"], detection),
    "speed": Part("Speed on toponyms, links stored", ["Method", "Mentions/s", *COST_COLUMNS], speed),
    "length": Part("One long document, spans not given", ["Words", "Mentions", *COST_COLUMNS], length),
    "commands": Part("Whole commands, against a running server", ["Command", "Median s of 7"], commands),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
