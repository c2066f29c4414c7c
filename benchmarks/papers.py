"""Papers: coreference, cliques against components, mentions and relations, salience, and cost.

With BENCHMARK_LLM=MODEL, `llm`, `merging` and `files` are measured with that model.
"""

import json
import os
import random
import subprocess
import sys
import time
from collections import Counter, defaultdict
from itertools import combinations

import networkx
from measuring import COST_COLUMNS, Part, main, measured

from sameas.evaluation import coreference
from sameas.graph import connect
from sameas.language.words import singular
from sameas.models.embeddings import load_embedder
from sameas.papers.api import THRESHOLD, build_papers, remove_paper
from sameas.papers.coreference.cliques import disjoint_cliques
from sameas.papers.coreference.similarity import close_pairs, cosine
from sameas.papers.mentions import chunks
from scoreboard.paper_weights import FITTINGS, folds, gold_statements, reading_of

SETS = ("scierc", "stm-coref", "craft", "scirex")
TOP, ABSTRACTS = 20, 10
LLM = os.environ.get("BENCHMARK_LLM")


def chains(labelled):
    groups = defaultdict(set)
    for span, label in labelled:
        groups[label].add(span)
    return [group for group in groups.values() if len(group) > 1]


def conll(documents, answers):
    """An answer is a list of (span, label)."""
    gold = (chains(((m["start"], m["end"]), m["cluster"]) for m in document["mentions"]) for document in documents)
    return coreference.conll(list(zip(gold, map(chains, answers), strict=True)))["conll"]


def labelled(paper, groups=()):
    """Each span with the first mention of its name, or of the group that its name is in."""
    first = {}
    names = [first.setdefault(p if m.kind == "other" else m.key, p) for p, m in enumerate(paper.mentions)]
    merged = {position: min(group) for group in groups for position in group}
    return [((m.start, m.end), merged.get(name, name)) for m, name in zip(paper.mentions, names, strict=True)]


def by_components(paper):
    """What merging everything that is connected would give."""
    graph = networkx.Graph((j.first, j.second) for j in paper.judgements if j.same)
    graph.add_edges_from((name, position) for position, (_, name) in enumerate(labelled(paper)))
    root = {node: min(nodes) for nodes in networkx.connected_components(graph) for node in nodes}
    return [((m.start, m.end), root[position]) for position, m in enumerate(paper.mentions)]


def unjudged_edges(paper, threshold):
    """The pairs of names that are close, with no judge: here chains are common."""
    names = sorted({name for _, name in labelled(paper) if paper.mentions[name].kind != "other"})
    vectors = load_embedder().embed([paper.mentions[name].text for name in names])
    return {(names[a], names[b]): cosine(vectors, a, b) for a, b in close_pairs(vectors, threshold)}


def read(data, name):
    with (data / "papers" / name / "docs.jsonl").open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines if line.strip()]


def built(documents, llm=LLM):
    """The input has offsets and nothing else: no cluster and no type."""
    bare = [
        {"id": d["id"], "text": d["text"], "mentions": [{"start": m["start"], "end": m["end"]} for m in d["mentions"]]}
        for d in documents
    ]
    return build_papers(bare, llm=llm, save=False).papers


def merging(data):
    for name in SETS:
        documents = read(data, name)
        with measured() as cost:
            papers = built(documents)
        ours = [[((m.start, m.end), m.concept) for m in paper.mentions] for paper in papers]
        answers = (map(labelled, papers), ours, map(by_components, papers))
        yield [name, *(conll(documents, answer) for answer in answers), *cost.cells()]


def unjudged(data):
    for name in SETS:
        documents = read(data, name)
        papers = built(documents)
        for threshold in (THRESHOLD, 0.7):
            cliques, components = [], []
            for paper in papers:
                edges = unjudged_edges(paper, threshold)
                cliques.append(labelled(paper, disjoint_cliques(connect(), edges)))
                components.append(labelled(paper, networkx.connected_components(networkx.Graph(list(edges)))))
            yield [name, threshold, conll(documents, cliques), conll(documents, components)]


def mention_counts(documents, llm=None):
    count = Counter()
    papers = build_papers([{"id": d["id"], "text": d["text"]} for d in documents], llm=llm, save=False).papers
    for document, paper in zip(documents, papers, strict=True):
        gold = {(mention["start"], mention["end"]) for mention in document["mentions"]}
        found = {(mention.start, mention.end) for mention in paper.mentions}
        count.update(gold=len(gold), said=len(found), right=len(gold & found))
        count["overlapping"] += sum(any(a < end and start < b for a, b in found) for start, end in gold)
    return count


def relation_counts(documents, papers):
    """A pair is right if its two ends are related in the gold, whatever the predicate and the direction."""
    count = Counter()
    for document, paper in zip(documents, papers, strict=True):
        gold_start = [mention["start"] for mention in document["mentions"]]
        gold = {frozenset((gold_start[r["head"]], gold_start[r["tail"]])) for r in document.get("relations", [])}
        span = [(mention.start, mention.end) for mention in paper.mentions]
        triples = {(span[r.subject_mention], r.predicate, span[r.object_mention]) for r in paper.relations}
        said = {frozenset((subject[0], target[0])) for subject, _, target in triples}
        count.update(gold=len(gold), said=len(said), right=len(gold & said))
        count["typed"] += len(triples & gold_statements(document))
    return count


def shares(count, right="right"):
    return count[right] / count["gold"], count[right] / max(1, count["said"])


def extraction(data):
    """Each fold is read with weights that were fitted without it."""
    documents = read(data, "scierc")
    mentions = sum(map(mention_counts, folds(FITTINGS["paper_mentions"], data, documents)), Counter())
    yield ["Mentions from raw text, exact span", *shares(mentions)]
    yield ["Mentions from raw text, any overlap", mentions["overlapping"] / mentions["gold"], ""]
    papers = {p.id: p for fold in folds(FITTINGS["paper_relations"], data, documents) for p in built(fold, None)}
    for name, some in (("", documents), (", in the half not read for the frames", documents[1::2])):
        count = relation_counts(some, [papers[document["id"]] for document in some])
        yield [f"Related pairs, mentions given{name}", *shares(count)]
        yield ["The same, with the right predicate and direction", *shares(count, "typed")]


def with_a_model(data):
    """The first abstracts from raw text, and with their mentions given. The weights are the shipped ones."""
    documents = read(data, "scierc")[:ABSTRACTS]
    for llm in dict.fromkeys((None, LLM)):
        papers = built(documents, llm)
        chains = [[((m.start, m.end), m.concept) for m in paper.mentions] for paper in papers]
        figures = [*shares(mention_counts(documents, llm)), *shares(relation_counts(documents, papers))]
        yield [llm or "None", *figures, conll(documents, chains), sum(bool(paper.llm) for paper in papers)]


def commonest_phrases(document):
    reading, places = reading_of(document), defaultdict(set)
    for phrase in chunks.noun_phrases(reading, chunks.prose_of(reading)):
        start, end = reading.tokens[phrase[0]].start, reading.tokens[phrase[-1]].end
        places[singular(reading.text[start:end].lower())].add((start, end))
    return sorted(places.values(), key=len, reverse=True)[:TOP]


def main_concepts(data):
    """A gold cluster is among some concepts if one of them has a mention of it, with the exact span."""
    count = Counter()
    for fold in folds(FITTINGS["paper_salience"], data, read(data, "scirex")):
        papers = build_papers([{"id": d["id"], "text": d["text"]} for d in fold], save=False).papers
        for document, paper in zip(fold, papers, strict=True):

            def foremost(key, paper=paper):
                concepts = sorted((c for c in paper.concepts if c.kind != "other"), key=key, reverse=True)[:TOP]
                return [{(paper.mentions[p].start, paper.mentions[p].end) for p in c.mentions} for c in concepts]

            cluster_at = {(m["start"], m["end"]): m["cluster"] for m in document["mentions"]}
            clusters = len(set(cluster_at.values()))
            for name, chosen in (
                ("Most frequent noun phrases", commonest_phrases(document)),
                ("Most mentioned concepts", foremost(lambda concept: len(concept.mentions))),
                ("Most salient concepts", foremost(lambda concept: concept.salience)),
            ):
                count[name] += len({cluster_at[span] for span in set().union(*chosen) if span in cluster_at})
            count["all"] += clusters
    yield from ([name, found / count["all"]] for name, found in count.items() if name != "all")


def whole_papers(data):
    for path in sorted((data / "papers/files").iterdir()):
        if path.name == "README.md":
            continue
        command = [sys.executable, "-m", "sameas", "paper", "build", str(path), "--id", "benchmark", "-o", os.devnull]
        started = time.perf_counter()
        subprocess.run(command + (["--llm", LLM] if LLM else []), check=True, capture_output=True)
        seconds = time.perf_counter() - started
        remove_paper("benchmark")
        usage = build_papers(path, llm="any", dry_run=True).usage
        yield [path.name, f"{seconds:.1f}", usage.calls, f"{usage.prompt_tokens + usage.completion_tokens:,}"]


def hard_components(_):
    pairs = list(combinations(range(60), 2))
    graphs = {
        "complete, 200 nodes": list(combinations(range(200), 2)),
        "60 nodes less a perfect matching": [(a, b) for a, b in pairs if a // 2 != b // 2],
        "60 nodes, 95% of the edges": random.Random(0).sample(pairs, len(pairs) * 95 // 100),
    }
    for name, edges in graphs.items():
        with measured() as cost:
            cliques = disjoint_cliques(connect(), dict.fromkeys(edges, 1.0))
        yield [name, sorted(map(len, cliques), reverse=True), f"{cost.seconds:.1f}"]


PARTS = {
    "merging": Part("CoNLL F1", ["Set", "Equal names alone", "sameas", "With components", *COST_COLUMNS], merging),
    "unjudged": Part("With no judge", ["Set", "Cosine above", "Cliques", "Components"], unjudged),
    "extraction": Part("On SciERC", ["What", "Recall", "Precision"], extraction),
    "salience": Part("On SciREX, from raw text", [f"A paper's {TOP}", "Gold clusters among them"], main_concepts),
    "llm": Part(
        f"On {ABSTRACTS} abstracts of SciERC",
        [
            "Model",
            "Mentions: recall",
            "Precision",
            "Related pairs: recall",
            "Precision",
            "CoNLL F1",
            "Papers it helped",
        ],
        with_a_model,
    ),
    "files": Part("Whole commands", ["File", "Wall s", "An LLM's calls, by a dry run", "Its tokens"], whole_papers),
    "cliques": Part("Hard components", ["Graph", "Cliques", "Wall s"], hard_components),
}

if __name__ == "__main__":
    main(__doc__, PARTS)
