"""The figures of docs/papers.md.

    python benchmarks/papers.py DATA_FOLDER [SET...]

DATA_FOLDER/papers/SET/docs.jsonl has gold mentions with clusters, and DATA_FOLDER/papers/files has whole papers.
With --llm MODEL the same figures are measured with that model.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import time
from collections import Counter, defaultdict
from itertools import combinations
from pathlib import Path

import networkx
from scipy.optimize import linear_sum_assignment

from sameas.graph import connect
from sameas.models.embeddings import load_embedder
from sameas.papers.api import THRESHOLD, build_papers, remove_paper
from sameas.papers.cliques import disjoint_cliques
from sameas.papers.similarity import close_pairs, cosine

SETS = ("scierc", "stm-coref", "craft", "scirex", "files", "cliques")


def f1(precision, recall):
    return 2 * precision * recall / (precision + recall) if precision + recall else 0.0


def chains(labelled):
    groups = defaultdict(set)
    for span, label in labelled:
        groups[label].add(span)
    return [group for group in groups.values() if len(group) > 1]


def conll(documents, answers):
    """The mean F1 of MUC, B-cubed and CEAF-e, without singletons. An answer is a list of (span, label)."""
    part, whole = Counter(), Counter()
    for document, answer in zip(documents, answers, strict=True):
        gold, said = chains(((m["start"], m["end"]), m["cluster"]) for m in document["mentions"]), chains(answer)
        overlap = [[2 * len(g & s) / (len(g) + len(s)) for s in said] for g in gold]
        pairs = zip(*linear_sum_assignment(overlap, maximize=True), strict=True) if gold and said else []
        aligned = sum(overlap[row][column] for row, column in pairs)
        for side, keys, others in (("recall", gold, said), ("precision", said, gold)):
            for key in keys:
                shared = [count for other in others if (count := len(key & other))]
                part["muc", side] += sum(shared) - len(shared)
                whole["muc", side] += len(key) - 1
                part["b3", side] += sum(count**2 for count in shared) / len(key)
                whole["b3", side] += len(key)
            part["ceaf", side] += aligned
            whole["ceaf", side] += len(keys)
    ratios = {key: part[key] / (whole[key] or 1) for key in whole}
    return sum(f1(ratios[name, "precision"], ratios[name, "recall"]) for name in ("muc", "b3", "ceaf")) / 3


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


def coreference(name, documents, llm):
    # The input has offsets and nothing else: no cluster and no type.
    bare = [
        {"id": d["id"], "text": d["text"], "mentions": [{"start": m["start"], "end": m["end"]} for m in d["mentions"]]}
        for d in documents
    ]
    started = time.perf_counter()
    papers = build_papers(bare, llm=llm, save=False).papers
    seconds = time.perf_counter() - started
    built = conll(documents, [[((m.start, m.end), m.concept) for m in paper.mentions] for paper in papers])
    print(
        f"{name}: CoNLL F1 {built:.3f} in {seconds:.1f} s; with components for cliques "
        f"{conll(documents, map(by_components, papers)):.3f}; names alone {conll(documents, map(labelled, papers)):.3f}"
    )
    for threshold in (THRESHOLD, 0.7):
        cliques, components = [], []
        for paper in papers:
            edges = unjudged_edges(paper, threshold)
            cliques.append(labelled(paper, disjoint_cliques(connect(), edges)))
            components.append(labelled(paper, networkx.connected_components(networkx.Graph(list(edges)))))
        scores = f"cliques {conll(documents, cliques):.3f}, components {conll(documents, components):.3f}"
        print(f"  names and cosine above {threshold}, unjudged: {scores}")


def from_raw_text(documents, llm):
    papers = build_papers([{"id": d["id"], "text": d["text"]} for d in documents], llm=llm, save=False).papers
    count = Counter()
    for document, paper in zip(documents, papers, strict=True):
        gold = {(mention["start"], mention["end"]) for mention in document["mentions"]}
        found = {(mention.start, mention.end) for mention in paper.mentions}
        count.update(gold=len(gold), found=len(found), exact=len(gold & found))
        count["overlapping"] += sum(any(a < end and start < b for a, b in found) for start, end in gold)
    print(
        f"  from raw text: mention recall {count['exact'] / count['gold']:.3f} exact and "
        f"{count['overlapping'] / count['gold']:.3f} overlapping; exact precision {count['exact'] / count['found']:.3f}"
    )


def related_pairs(documents, llm):
    """Whether the two ends of a relation are related in the gold, whatever the predicate and the direction."""
    papers = build_papers(documents, llm=llm, save=False).papers
    count = Counter()
    for document, paper in zip(documents, papers, strict=True):
        gold_start = [mention["start"] for mention in document["mentions"]]
        gold = {frozenset((gold_start[r["head"]], gold_start[r["tail"]])) for r in document.get("relations", [])}
        start = [mention.start for mention in paper.mentions]
        said = {frozenset((start[r.subject_mention], start[r.object_mention])) for r in paper.relations}
        count.update(gold=len(gold), said=len(said), right=len(gold & said))
    print(
        f"  related pairs: precision {count['right'] / count['said']:.3f}, recall {count['right'] / count['gold']:.3f}"
    )


def whole_papers(folder, llm):
    for path in sorted(folder.iterdir()):
        if path.name == "README.md":
            continue
        command = [sys.executable, "-m", "sameas", "paper", "build", str(path), "--id", "benchmark", "-o", os.devnull]
        started = time.perf_counter()
        subprocess.run(command + (["--llm", llm] if llm else []), check=True, capture_output=True)
        seconds = time.perf_counter() - started
        remove_paper("benchmark")
        usage = build_papers(path, llm="any", dry_run=True).usage
        tokens = usage.prompt_tokens + usage.completion_tokens
        print(
            f"{path.name}: {seconds:.1f} s as a command; an LLM would take about {usage.calls} calls, {tokens:,} tokens"
        )


def hard_components():
    pairs = list(combinations(range(60), 2))
    graphs = {
        "complete, 200 nodes": list(combinations(range(200), 2)),
        "60 nodes less a perfect matching": [(a, b) for a, b in pairs if a // 2 != b // 2],
        "60 nodes, 95% of the edges": random.Random(0).sample(pairs, len(pairs) * 95 // 100),
    }
    for name, edges in graphs.items():
        started = time.perf_counter()
        cliques = disjoint_cliques(connect(), dict.fromkeys(edges, 1.0))
        print(f"{name}: cliques of {sorted(map(len, cliques), reverse=True)} in {time.perf_counter() - started:.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("sets", nargs="*", default=SETS)
    parser.add_argument("--llm")
    arguments = parser.parse_args()
    connect()
    for name in arguments.sets:
        folder = arguments.data / "papers" / name
        if name == "cliques":
            hard_components()
        elif name == "files":
            whole_papers(folder, arguments.llm)
        else:
            with (folder / "docs.jsonl").open(encoding="utf-8") as lines:
                documents = [json.loads(line) for line in lines if line.strip()]
            coreference(name, documents, arguments.llm)
            if any(document.get("relations") for document in documents):
                from_raw_text(documents, arguments.llm)
                related_pairs(documents, arguments.llm)


if __name__ == "__main__":
    main()
