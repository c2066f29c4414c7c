"""A set's knowledge base: loading it, reading its names for the peers, and reshaping it."""

import gzip
import json
import random
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Set
from pathlib import Path

import sameas
from scoreboard.trials import SEED, WHOLE, Trial, kin_of

SHAPES = ("no-descriptions", "no-edges", "third-missing")
TEXT_SHAPES = (*SHAPES, "no-aliases", "best-known", "short-list")
BEST_KNOWN = 0.2
SAMPLED_ENTITIES = 8_000
_NAME = re.compile(r"(?:[lL]abel|Synonym|[nN]ame)>$")
_LABEL = re.compile(r"(?:#label|prefLabel)>$")
_DESCRIPTION = re.compile(r"(?:comment|definition|description|abstract|scopeNote|IAO_0000115)>$")


def kb_file(folder: Path) -> Path:
    """A set with none of its own uses that of its kin."""
    kin = (folder.with_name(name) / "kb.nt.gz" for name in (folder.name, *kin_of(folder.name)))
    return next(file for file in kin if file.exists())


def loaded(trial: Trial) -> str:
    """The name of the trial's knowledge base, which is loaded unless the graph has it already."""
    file = kb_file(trial.folder)
    is_whole = trial.shape == WHOLE or file.is_symlink()
    return sameas.load_kb(file, file.resolve().parent.name if is_whole else f"{trial.name}.{trial.shape}").kb.name


def triples(folder: Path) -> Iterator[list[str]]:
    """Subject, predicate and object, as N-Triples writes them."""
    with gzip.open(kb_file(folder), "rt", encoding="utf-8") as lines:
        yield from (line.rstrip(" .\n").split(" ", 2) for line in lines if line.startswith("<"))


def _literal(value: str) -> str:
    return json.loads(value[: value.rindex('"') + 1].replace("\\U", "\\\\U"), strict=False)


def names(folder: Path) -> dict[str, str]:
    """By name in lower case, the IRI of its entity: a label's before an alias's, then the one with most statements."""
    found, statements = [], Counter()
    for subject, predicate, value in triples(folder):
        statements.update((subject, value) if value[0] == "<" else (subject,))
        if value[0] == '"' and _NAME.search(predicate):
            found.append((bool(_LABEL.search(predicate)), subject, _literal(value).lower()))
    found.sort(key=lambda each: (each[0], statements[each[1]], each[1]))
    return {name: subject[1:-1] for _, subject, name in found}


def reshape(
    folder: Path, out: Path, shape: str, right: Set[str], texts: Set[str], removed: Set[str] = frozenset()
) -> Set[str] | None:
    """Write the knowledge base in that shape. Gives the right entities that it lost, or None if it is the same."""
    if shape in ("third-missing", "short-list"):
        removed = set(random.Random(SEED).sample(sorted(right), len(right) // 3))
    wanted = {f"<{iri}>" for iri in right}
    kept = wanted if shape == "short-list" else _sample(folder, wanted, texts)
    if shape == "best-known":
        obscure = _obscure(folder)
        kept, removed = kept - obscure, {iri for iri in right if f"<{iri}>" in obscure}
    gone, changed = {f"<{iri}>" for iri in removed}, shape in ("best-known", "short-list")
    with gzip.open(out / "kb.nt.gz", "wt", encoding="utf-8", compresslevel=1) as file:
        for subject, predicate, value in triples(folder):
            is_edge = value[0] == "<"
            if subject not in kept or (is_edge and value not in kept):
                continue
            if (
                (shape == "no-descriptions" and _DESCRIPTION.search(predicate))
                or (shape == "no-edges" and is_edge)
                or (shape == "no-aliases" and _NAME.search(predicate) and not _LABEL.search(predicate))
                or not gone.isdisjoint((subject, value))
            ):
                changed = True
            else:
                file.write(f"{subject} {predicate} {value} .\n")
    return removed if changed else None


def _obscure(folder: Path) -> set[str]:
    """All entities but those in most statements."""
    statements = Counter(end for subject, _, value in triples(folder) for end in (subject, value) if end[0] == "<")
    ranked = sorted(statements, key=lambda each: (-statements[each], zlib.crc32(each.encode())))
    return set(ranked[round(BEST_KNOWN * len(ranked)) :])


def _sample(folder: Path, right: Set[str], texts: Set[str]) -> set[str]:
    """The right entities, every namesake of a text, a fixed share of the others, and all that these point to."""
    wanted, subjects, kept = {text.lower() for text in texts}, set(), set(right)
    for subject, predicate, value in triples(folder):
        subjects.add(subject)
        if value[0] == '"' and _NAME.search(predicate) and re.split(r", | \(", _literal(value).lower())[0] in wanted:
            kept.add(subject)
    if len(subjects) > 2 * SAMPLED_ENTITIES:
        subjects = {each for each in subjects if zlib.crc32(each.encode()) % len(subjects) < SAMPLED_ENTITIES}
    kept |= subjects
    return kept | {value for subject, _, value in triples(folder) if subject in kept and value[0] == "<"}
