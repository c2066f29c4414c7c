"""From nodes to profiles: properties are the attributes, and relationships the relations."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sameas.errors import UsageError
from sameas.graph import Graph, nodes
from sameas.graph.nodes import Node, Tie
from sameas.profiles.columns.column import NAME_KINDS, Kind
from sameas.profiles.columns.headers import suggested_kind
from sameas.profiles.loading import NO_ID, Loaded
from sameas.profiles.nodes import neighbours
from sameas.profiles.nodes.selecting import Selected
from sameas.profiles.settings import NodeSource
from sameas.util.batching import bulk_work
from sameas.util.progress import note, warn
from sameas_loaders.profiles import Profile, Value

MAX_RELATIONSHIPS = 1_000
MAX_SYSTEMS = 8
_SYSTEM_WORDS = {"source", "src", "system", "origin", "data", "dataset", "database", "provider"}


@dataclass(frozen=True)
class Read:
    loaded: Loaded
    nodes: Mapping[str, Node]
    """By ref."""
    degrees: Mapping[str, int]


@dataclass
class _Ties:
    """By element id."""

    outward: dict[str, list[Tie]] = field(default_factory=dict)
    inward: dict[str, list[Tie]] = field(default_factory=dict)
    """From nodes that are not being resolved."""
    others: dict[str, Node] = field(default_factory=dict)


@bulk_work()
def read_nodes(graph: Graph, selected: Selected, wanted_key: str | None, earlier: Mapping[str, NodeSource]) -> Read:
    if not selected.nodes:
        return Read(Loaded([], [], set(), {}), {}, {})
    found, sources = selected.nodes, dict(selected.sources)
    holding = {name for name, own in found.items() if any(wanted_key in node.properties for node in own)}
    keyless = wanted_key is not None and wanted_key.lower() == NO_ID
    if wanted_key and not keyless and not holding:
        raise UsageError(f"No node has a property {wanted_key!r}. Check --id: upper and lower case differ.")
    for name, own in found.items():
        nodes.note_number_lists(name, own)
        before = earlier[name].key if name in earlier else None
        key = None if keyless else nodes.key_of(name, own, wanted_key if name in holding else None, before)
        sources[name] = sources[name]._replace(key=key, part=_part_property(own))
        if key is None and not keyless:
            warn(
                f"{name}: no property tells its nodes apart, so their ids are made from their values, and a decision "
                "waits while its node cannot be known again. Give them a key, and name it with --id."
            )
        elif key and key not in (wanted_key, before):
            note(f"{name}: the key is {key}. --id names another property.")

    ties = _ties(
        graph, [node for own in found.values() for node in own], [s.label for s in sources.values() if s.label]
    )
    by_ref = {
        f"{name}:{key}": node
        for name, own in found.items()
        for key, node in zip(_ids(own, sources[name].key, ties, found), own, strict=True)
    }
    by_ref = dict(sorted(by_ref.items()))
    profiles = list(
        _profiles(by_ref, {name: _attribute_names(own, sources[name].key) for name, own in found.items()}, ties)
    )
    parts = {name: _parts(name, own, sources[name].part) for name, own in found.items()}
    profiles = [
        replace(each, part=part(by_ref[each.ref])) if (part := parts[each.source]) else each for each in profiles
    ]
    degrees = Counter(end for own in ties.outward.values() for _, end in own)
    for element in ties.outward:
        degrees[element] += len(ties.outward[element]) + len(ties.inward[element])
    keyed = {name for name, own in sources.items() if own.key and own.key == earlier.get(name, own).key}
    loaded = Loaded(profiles, list(found), set(found) - keyed, {}, nodes=sources)
    return Read(loaded, by_ref, {ref: degrees[node.element or ""] for ref, node in by_ref.items()})


def _part_property(own: Sequence[Node]) -> str | None:
    named = (name for name in sorted(own[0].properties) if _SYSTEM_WORDS.issuperset(nodes.words_of(name) or [""]))
    return next((name for name in named if _are_systems({nodes.key_text(node, name) for node in own})), None)


def _are_systems(names: Collection[str]) -> bool:
    return 2 <= len(names) <= MAX_SYSTEMS and all(names)


def _parts(source: str, own: Sequence[Node], name: str | None) -> Callable[[Node], str] | None:
    """What tells which system a node is from: that property, or the one label that it has beside those of all."""
    common = set.intersection(*map(set, {node.labels for node in own}))

    def part(node: Node) -> str:
        others = [nodes.key_text(node, name)] if name else [label for label in node.labels if label not in common]
        return others[0] if len(others) == 1 else ""

    if not _are_systems(found := set(map(part, own))):
        return None
    note(f"{source}: taken as the records of {len(found)} systems, by {name or 'label'}: {', '.join(sorted(found))}.")
    return part


def _ties(graph: Graph, selected: Sequence[Node], labels: Sequence[str]) -> _Ties:
    ties, elements = _Ties(), {node.element: node.element for node in selected if node.element}
    cut = 0
    for element, outward, inward in nodes.relationships(graph, list(elements), MAX_RELATIONSHIPS + 1, labels=labels):
        cut += max(len(outward), len(inward)) > MAX_RELATIONSHIPS
        ties.outward[element] = [(kind, elements.get(end, end)) for kind, end in outward[:MAX_RELATIONSHIPS]]
        ties.inward[element] = [(kind, end) for kind, end in inward[:MAX_RELATIONSHIPS] if end not in elements]
    if cut:
        note(f"Only {MAX_RELATIONSHIPS:,} relationships each way are read of a node. {cut:,} had more.")
    ends = {end for side in (ties.outward, ties.inward) for own in side.values() for _, end in own}
    ties.others = nodes.read(graph, list(ends - elements.keys()), "Reading their neighbours")
    return ties


def _ids(own: Sequence[Node], key: str | None, ties: _Ties, found: Mapping[str, Sequence[Node]]) -> list[str]:
    """The key's values. Without one, a digest of the node and its neighbours, numbered among those that are alike."""
    if key:
        return [nodes.key_text(node, key) for node in own]
    known = {node.element: node for each in found.values() for node in each} | dict(ties.others)
    around = defaultdict(list)
    for side in (ties.outward, ties.inward):
        for start, ends in side.items():
            for kind, end in (tie for tie in ends if tie[1] in known):
                around[start].append((kind, neighbours.caption(known[end])))
                around[end].append((kind, neighbours.caption(known[start])))
    seen: Counter[str] = Counter()
    ids = []
    for node in own:
        digest = "n" + nodes.digest([nodes.content(node), sorted(around[node.element or ""])])
        seen[digest] += 1
        ids.append(digest if seen[digest] == 1 else f"{digest}-{seen[digest]}")
    return ids


def _attribute_names(own: Sequence[Node], key: str | None) -> dict[str, str]:
    """For each property that is evidence, its attribute. One that only tells the nodes apart is none."""
    names = {name: " ".join(name.split()) or "value" for node in own for name in node.properties}
    is_named = any(suggested_kind(name) in (*NAME_KINDS, Kind.TITLE) for name in names)
    for name in sorted(filter(nodes.is_surrogate, names), key=lambda name: (name != key, name)):
        if not is_named and nodes.words_of(name) == ["id"] and nodes.holds_names(own, name):
            names[name] = "name"
        elif name == key or (len(nodes.words_of(name)) == 1 and _all_differ(own, name)):
            del names[name]
    if key in names and names[key] != "name" and suggested_kind(key) in (None, Kind.IDENTIFIER) and is_named:
        del names[key]
    return names


def _all_differ(own: Sequence[Node], name: str) -> bool:
    texts = [text for node in own if (text := nodes.key_text(node, name))]
    return len(set(texts)) == len(texts)


def _profiles(by_ref: Mapping[str, Node], names: Mapping[str, Mapping[str, str]], ties: _Ties) -> Iterator[Profile]:
    refs = {node.element: ref for ref, node in by_ref.items()}
    values = {element: own for element, node in ties.others.items() if (own := neighbours.values_of(node))}
    touched, kinds = defaultdict(list), defaultdict(set)
    for element, outward in ties.outward.items():
        for _, end in (tie for tie in outward + ties.inward[element] if tie[1] in ties.others):
            touched[end].append(refs[element])
        for kind, end in (tie for tie in outward if tie[1] in values):
            kinds[neighbours.label_of(ties.others[end])].add(kind)
    targets = refs | {element: neighbours.caption(node, touched[element]) for element, node in ties.others.items()}
    shared: dict[Value, Value] = {}  # Most values repeat, and one object for each saves much memory.

    def once(own: Sequence[Value]) -> tuple[Value, ...]:
        return tuple(shared.setdefault(value, value) for value in own)

    for ref, node in by_ref.items():
        source, _, key = ref.partition(":")
        attributes = [
            Value(names[source][name], text)
            for name, texts in nodes.content(node)
            if name in names[source]
            for text in texts
        ]
        held: set[Value] = set()
        relations: set[Value] = set()
        for kind, end in ties.outward.get(node.element or "", ()):
            if end in values:  # Where one was born and where one lives are two attributes.
                prefix = f"{kind} " if len(kinds[neighbours.label_of(ties.others[end])]) > 1 else ""
                held.update(Value(prefix + name, text) for name, text in values[end])
            elif end in targets and end != node.element:
                relations.add(Value(kind, targets[end]))
        inward = ties.inward.get(node.element or "", ())
        relations.update(Value(f"{kind} (in)", targets[end]) for kind, end in inward if end in targets)
        attributes += sorted(held)
        yield Profile(source, key, once(attributes), once(sorted(relations)))
