"""Text linking: accuracy of each method beside exact lookup, ablations, corrections, speed and growth."""

import random
import statistics
import subprocess
import sys
import tempfile
import timeit
from functools import partial
from pathlib import Path
from unittest import mock

from measuring import COST_COLUMNS, Part, kb_of, main, measured

import sameas
from sameas.cli.show.text import write_documents
from sameas.evaluation import scores
from sameas.evaluation.files import mention_values
from sameas.graph import connect
from sameas.kb import catalog, lookup
from sameas.text.api import link_documents
from sameas.text.disambiguation import auto
from sameas.text.options import Options
from sameas.text.results import LinkedDocument, Mention
from sameas.text.store import documents as stored
from sameas.text.store import reach
from sameas_loaders.documents import Document, read_documents
from scoreboard.left_out import weights_without
from scoreboard.trials import without_gold

SETS = ("anatomy", "diseases", "freebase", "occupations", "toponyms", "wikipedia")
CORRECTIONS = 100
METHODS = {
    "auto": Options(),
    "paths, degree": Options(method="paths"),
    "paths, pagerank": Options(method="paths", centrality="pagerank"),
    "paths, hits": Options(method="paths", centrality="hits"),
    "neighborhood": Options(method="neighborhood"),
}
SPEEDS = [
    *(("toponyms", method) for method in ("exact lookup, nothing stored", "auto", "paths, degree", "neighborhood")),
    *((name, "auto") for name in ("anatomy", "diseases", "freebase")),
]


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
    figures = []
    for folder in sets(data):
        with weights_without(folder.name):
            figures.append(scored(folder, link(folder)))
    return [f"{own['in_kb_accuracy']:.3f} / {own['f1']:.3f}" for own in figures]


def linker(options: Options):
    return lambda folder: link_documents(documents(folder), kb_of(folder), options, save=False)


def methods(data: Path):
    yield ["exact lookup + popularity", *accuracy(data, by_exact_lookup)]
    for name, options in METHODS.items():
        yield [name, *accuracy(data, linker(options))]


def ablations(data: Path):
    def off(step: str):
        return mock.patch.object(auto, step, lambda *_: None)

    yield ["auto, no embeddings", *accuracy(data, linker(Options(embedder="none")))]
    with off("weigh_support"), off("weigh_connections"):
        yield ["auto, no other mentions", *accuracy(data, linker(Options()))]
    with mock.patch.object(reach, "centralities", lambda graph, kb, passages, *_: [{} for _ in passages]):
        yield ["paths, text similarity alone", *accuracy(data, linker(METHODS["paths, degree"]))]


def corrections(data: Path):
    """Someone corrects all the errors of one document after another, in a fixed random order."""
    for folder in sets(data):
        gold, kb = mention_values(folder / "docs.jsonl", "entity"), kb_of(folder)
        given = documents(folder)
        random.Random(0).shuffle(given)
        with weights_without(folder.name):
            first, wrong = list(link_documents(given, kb, Options(), save=False)), []
            read = 0
            while len(wrong) < CORRECTIONS:
                own = (
                    (m.start, m.end) for m in first[read].mentions if m.entity != gold[given[read].id, m.start, m.end]
                )
                wrong, read = wrong + [(given[read], span) for span in own], read + 1
            try:
                list(link_documents(given[:read], kb, Options()))
                for document, span in wrong[:CORRECTIONS]:
                    sameas.correct_mention(document.key, *span, gold[document.id, *span], kb)
                with_names = list(link_documents(given[read:], kb, Options(), save=False))
                [text] = sameas.learn(kb).models
                learned = link_documents(given[read:], kb, Options(), save=False) if text.adopted else with_names
                shares = [right_share(each, gold) for each in (first[read:], with_names, learned)]
            finally:
                sameas.learn(kb, forget=True)
                stored.remove(connect(), [document.key for document in given[:read]])
        yield [folder.name, read, *shares, "yes" if text.adopted else "no"]


def right_share(linked, gold) -> float:
    return statistics.fmean(m.entity == gold[d.id, m.start, m.end] for d in linked for m in d.mentions)


def speed(data: Path):
    for name, method in SPEEDS:
        folder = data / "text" / name
        given, kb = documents(folder), kb_of(folder)

        def run(given=given, kb=kb, folder=folder, method=method):
            return list(link_documents(given, kb, METHODS[method])) if method in METHODS else by_exact_lookup(folder)

        run()  # To warm the server, and to embed what is embedded once.
        forget_cached_words()
        with measured() as cost:
            run()
        yield [name, method, f"{sum(len(d.spans) for d in given) / cost.seconds:,.0f}", *cost.cells()]


def forget_cached_words() -> None:
    """Or the second run would only repeat what the first has worked out about these very names."""
    for name, module in sys.modules.items():
        if name.startswith(("sameas.text.", "sameas.names.", "sameas.language.")):
            for function in vars(module).values():
                if hasattr(function, "cache_info") and (function.cache_info().maxsize or 0) >= 1_000:
                    function.cache_clear()


def length(data: Path):
    folder = data / "text/toponyms"
    words, kb = " ".join(document.text for document in documents(folder)).split(), kb_of(folder)
    for count in (12_500, 25_000, 50_000, 100_000):
        with measured() as cost:
            [linked] = link_documents([Document("long", " ".join(words[:count]))], kb, Options())
        yield [f"{count:,}", f"{len(linked.mentions):,}", *cost.cells()]


def topics(data: Path):
    """Whole processes in turns, against a running server. The first round embeds descriptions, and is not counted."""
    folder = data / "text/agriculture"
    with tempfile.TemporaryDirectory() as scratch:
        given, out = without_gold(folder, Path(scratch), spans=False), Path(scratch, "topics.jsonl")
        count = "import sys, pathlib; from scoreboard import topics, trials; _, *at = map(pathlib.Path, sys.argv); "
        turns = {
            "Counting names": ["-c", count + "topics.peer(trials.Trial('', at[0]), at[1])", folder.resolve(), scratch],
            "text topics": ["-m", "sameas", "text", "topics", given, "--kb", kb_of(folder), "--no-save", "--out", out],
        }
        run = partial(subprocess.run, check=True, capture_output=True, cwd=Path(__file__).parent)
        rounds = [
            [timeit.timeit(partial(run, [sys.executable, *own]), number=1) for own in turns.values()] for _ in range(3)
        ]
    for number, title in enumerate(turns):
        seconds, ratios = zip(*((own[number], own[0] / own[number]) for own in rounds[1:]), strict=True)
        yield [title, statistics.median(seconds), statistics.median(ratios)]


def commands(data: Path):
    link = ["text", "link", "--kb", kb_of(data / "text/toponyms"), "--text", "The rodeo left Dallas for Paris, Texas."]
    for name, given in {"Python alone": ["-c", ""], "sameas --help": ["--help"], "sameas text link": link}.items():
        command = [sys.executable, *(["-m", "sameas"] if name.startswith("sameas") else []), *given]
        run = partial(subprocess.run, command, check=True, capture_output=True)
        yield [name, statistics.median(timeit.repeat(run, number=1, repeat=7))]


PARTS = {
    "methods": Part("Spans given: in-KB accuracy / F1", ["Method", *SETS], methods),
    "ablations": Part("Ablations: in-KB accuracy / F1", ["Method", *SETS], ablations),
    "corrections": Part(
        f"Right answers in the other documents, after {CORRECTIONS} corrections",
        ["Set", "Documents corrected", "Before", "With the corrected names", "After learn", "New weights"],
        corrections,
    ),
    "speed": Part("Speed, warm, links stored", ["Set", "Method", "Mentions/s", *COST_COLUMNS], speed),
    "length": Part("One long document, spans not given", ["Words", "Mentions", *COST_COLUMNS], length),
    "topics": Part("Topics of agriculture", ["Command", "Wall s", "The count's time / this"], topics),
    "commands": Part("Whole commands, against a running server", ["Command", "Median s of 7"], commands),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
