"""What the commands, the Python API and the server call.

`collection` may be left out where there is only one. A profile is named `source:id`, or by its id if that is enough.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from sameas import parallel
from sameas.errors import LimitError, NotFound, UsageError
from sameas.graph import Graph, connect
from sameas.kb import links
from sameas.models.store import forget_answers
from sameas.profiles import link_decisions, runs
from sameas.profiles.columns.column import Column
from sameas.profiles.columns.config import read_config
from sameas.profiles.consistency import refuse_contradiction
from sameas.profiles.explanations import explain_pairs
from sameas.profiles.identities import identity_name
from sameas.profiles.incremental import changes, reloads
from sameas.profiles.incremental.changes import Change
from sameas.profiles.incremental.local import ordered
from sameas.profiles.loading import (
    MANUAL_SOURCE,
    Loaded,
    ReadOptions,
    Record,
    default_collection,
    fresh_id,
    load,
    named_sources,
    parsed,
    paths_of,
    records_in,
)
from sameas.profiles.merging import MergedRecord, merged_records
from sameas.profiles.nodes import same_as
from sameas.profiles.nodes.reading import read_nodes
from sameas.profiles.nodes.selecting import Selection, emptied, select, with_earlier
from sameas.profiles.output.early import hand_over
from sameas.profiles.output.stored import resolution_of
from sameas.profiles.reloading.contents import displaces_decided, with_profiles, with_sources
from sameas.profiles.reloading.sources import placed, refuse_emptied
from sameas.profiles.results import (
    CollectionInfo,
    Decision,
    Identity,
    PairExplanation,
    Resolution,
    SearchHit,
    StoredProfile,
)
from sameas.profiles.review import owner_of
from sameas.profiles.search.finding import find_profiles, search
from sameas.profiles.settings import INFORMATION, Origin, Settings, check_min_score
from sameas.profiles.store import catalog, decisions, reading
from sameas.profiles.store.catalog import Collection
from sameas.profiles.store.review import doubtful_pairs
from sameas.util.batching import bulk_work
from sameas.util.progress import note, warn
from sameas_loaders.profiles import Profile

FIRST_COLLECTION = "profiles"
AUTO = "auto"
MAX_NAME_LENGTH = 200
MAX_RESULTS = 1_000


@bulk_work()
def resolve_profiles(
    *files: Path | str | Any,
    collection: str | None = None,
    unique: Sequence[str] | None = None,
    config: Path | str | None = None,
    information: str | None = None,
    require_confirmation: bool | None = None,
    only_these: bool = False,
    save: bool = True,
    id_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    labels: str | Sequence[str] = (),
    query: str | None = None,
    write: bool = False,
    min_score: float | None = None,
) -> Resolution:
    """Load the files, each in place of the source of its name, and resolve the whole collection.

    A database's address or a frame may stand for a file, and `{"crm": frame}` gives frames their names.
    Another sheet, or another file with the same name and other records, becomes a source of its own.
    The collection is by default named after the files. Its other sources stay, unless `only_these` is set.
    `unique` names the sources that have no duplicates. Until it is given, or with `["auto"]`, they are inferred.
    `min_score` is the least probability of a match, at first 0.5.
    Options that are None stay as they were in the collection's last run.
    Pairs are compared by `workers` local processes, or on the Dask cluster at `scheduler`, if either is given.
    `labels`, or a `query` that only reads, take the user's own nodes, whose key is the property `id_column`.
    With no files and none of those, the collection's nodes are read again. `write` joins duplicates by SAME_AS edges.
    """
    if information not in (None, *INFORMATION):
        raise UsageError(f"--information is {information!r}. It may be {' or '.join(INFORMATION)}.")
    selection = Selection([labels] if isinstance(labels, str) else list(labels), [] if query is None else [query])
    is_given = bool(files or selection)
    if only_these and not is_given:
        raise UsageError("--replace needs the files or labels that are to make up the collection.")
    check_min_score(min_score)
    if write and not save:
        raise UsageError("--write needs the collection to be stored. Leave out --no-save.")
    configured = read_config(Path(config)) if config else None
    # Beside nodes, a file need not have a column that is named like their key.
    loaded = load(paths_of(files), ReadOptions(id_column, sheet, encoding, separator, header), lenient=bool(selection))
    graph = connect()
    selected = select(graph, selection)
    if collection is None and is_given:
        name = _checked_name(default_collection(loaded + selected.named)[:MAX_NAME_LENGTH])
    else:
        name = (
            _checked_name(collection) if collection is not None and is_given else catalog.choose(graph, collection).name
        )
    with parallel.pool(workers, scheduler) as pool, catalog.locked(graph, name):
        stored = catalog.find(graph, name)
        settings = stored.settings if stored else Settings()
        if selection or write or not files:  # A collection's nodes are read together, since they lead to each other.
            kept = {} if only_these else {s: own for s, own in settings.nodes.items() if s not in loaded.sources}
            selected = with_earlier(graph, selected, kept)
        nodes = read_nodes(graph, selected, id_column if selection or not files else None, settings.nodes)
        if write and not any(node.element for node in nodes.nodes.values()):
            raise UsageError("--write joins nodes of your graph. Give --label, or a --query that returns nodes.")
        del selected
        old = runs.contents_of(graph, stored, loaded.profiles)
        loaded = placed(loaded, old, settings.origins, only_these) + nodes.loaded
        refuse_emptied(loaded, old)
        others = {profile.source for profile in old.profiles} - set(loaded.sources)
        dropped = others if only_these else others & emptied(settings.nodes, nodes.loaded.nodes)
        if is_given and others - dropped:
            listed = ", ".join(sorted(others - dropped))
            note(f"{name} also holds {listed}. --replace drops the sources that are not given.")
        contents = with_sources(old, loaded, dropped)
        given = {
            **_uniqueness(unique, {*loaded.sources, *others, *(each.system for each in contents.profiles)}),
            "information": information,
            "require_confirmation": require_confirmation,
            "configured": configured,
            "min_score": min_score,
            "origins": _origins(settings, loaded, dropped),
            "nodes": {s: own for s, own in settings.nodes.items() if s in others - dropped} | loaded.nodes,
        }
        changed: dict[str, Any] = {option: value for option, value in given.items() if value is not None}
        _warn_of_unused(configured or (), contents.profiles)
        settings, had_nodes = replace(settings, **changed), bool(settings.nodes)
        if stored and files and save and (change := reloads.small_change(graph, stored, old, contents, settings)):
            return reloads.reload(graph, stored, old, contents, settings, change)._of(loaded.layouts)
        del old
        resolution = runs.run(
            graph, name, contents, settings, save, pool, lambda early: hand_over(early._of(loaded.layouts))
        )
        if write:
            same_as.write(graph, catalog.choose(graph, name), resolution, nodes)
        elif save and had_nodes and same_as.count(graph, name):
            note("The SAME_AS edges are still those of an earlier run. --write replaces them.")
        return resolution._of(loaded.layouts)


def remove_same_as(*, collection: str | None = None) -> int:
    """Remove the SAME_AS edges that `write` added for the collection, and say how many there were."""
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        return same_as.remove(graph, name)


def _uniqueness(unique: Sequence[str] | None, sources: set[str]) -> dict[str, Any]:
    if unique is None:
        return {}
    inferred = list(unique) == [AUTO] and AUTO not in sources
    return {"unique": () if inferred else named_sources(unique, sources), "infer_unique": inferred}


def _origins(settings: Settings, loaded: Loaded, dropped: Iterable[str] = ()) -> dict[str, Origin]:
    replaced = {*loaded.sources, *dropped}
    return {source: origin for source, origin in settings.origins.items() if source not in replaced} | loaded.origins


def _warn_of_unused(configured: Sequence[Column], profiles: Sequence[Profile]) -> None:
    if configured:
        present = {(each.source, value.attribute) for each in profiles for value in each.attributes + each.relations}
        if unused := [f"[{c.source}] {c.name}" for c in configured if (c.source, c.name) not in present]:
            warn(f"The configuration names columns that no profile has: {', '.join(unused)}.")


def _checked_name(name: str) -> str:
    if not name.strip() or len(name) > MAX_NAME_LENGTH or not name.isprintable():
        raise UsageError(f"A collection's name has from 1 to {MAX_NAME_LENGTH} printable characters.")
    return name


def _name_to_fill(graph: Graph, collection: str | None) -> str:
    if collection is not None:
        return _checked_name(collection)
    return catalog.choose(graph, None).name if catalog.collections(graph) else FIRST_COLLECTION


def _with_values(profile: Profile) -> Profile:
    if not profile.attributes and not profile.relations:
        raise UsageError(f"The profile {profile.ref} has no values. Give it at least one, such as a name.")
    return profile


def add_profiles(
    records: Iterable[Record], *, collection: str | None = None, source: str = MANUAL_SOURCE, overwrite: bool = False
) -> list[Identity]:
    """Store the records and give the identity that each now belongs to. One with no id gets a new one."""
    profiles = [_with_values(parsed(record, source, fresh_id())) for record in records_in(records)]
    refs = [profile.ref for profile in profiles]
    if len(set(refs)) < len(refs):
        raise UsageError(f"{next(ref for ref in refs if refs.count(ref) > 1)} is given twice. Give each its own id.")
    graph = connect()
    name = _name_to_fill(graph, collection)
    with catalog.locked(graph, name):
        stored = catalog.find(graph, name)
        if stored and not overwrite and (taken := reading.profiles(graph, stored, refs)):
            raise UsageError(f"{min(taken)} exists already. Update it, or give the new profile another id.")
        if stored and overwrite and displaces_decided(graph, stored, profiles):
            runs.run(graph, name, with_profiles(runs.contents_of(graph, stored), profiles), stored.settings)
        else:
            changes.apply(graph, name, Change(put=profiles))
        return _identities(graph, catalog.choose(graph, name), refs)


def update_profile(
    profile: str, record: Record, *, collection: str | None = None, keep_others: bool = False
) -> Identity:
    """Replace a profile's values. With `keep_others`, only of the attributes that the record names, even as empty."""

    def updated(graph: Graph, stored: Collection) -> Change:
        old = find_profiles(graph, stored, [profile])[0].profile
        new = replace(parsed(record, old.source, old.id), source=old.source, id=old.id)
        if keep_others:
            new = new.with_rest_of(old, without=() if isinstance(record, Profile) else record)
        return Change(put=[_with_values(new)])

    name, change = _change(collection, updated)
    return get_identity(change.put[0].ref, collection=name)


def delete_profiles(profiles: Sequence[str], *, collection: str | None = None) -> list[str]:
    """Delete profiles, with their edges and the decisions about them, and give their refs."""

    def deleted(graph: Graph, stored: Collection) -> Change:
        return Change(delete=sorted({found.ref for found in find_profiles(graph, stored, profiles)}))

    return list(_change(collection, deleted)[1].delete)


def _change(collection: str | None, plan: Callable[[Graph, Collection], Change]) -> tuple[str, Change]:
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        change = plan(graph, catalog.choose(graph, name))
        changes.apply(graph, name, change)
    return name, change


def get_profile(profile: str, *, collection: str | None = None) -> StoredProfile:
    graph = connect()
    return catalog.reading(graph, collection, lambda stored: find_profiles(graph, stored, [profile])[0])


def get_identity(profile_or_cluster: str, *, collection: str | None = None) -> Identity:
    """All profiles of the thing that this profile, or this cluster id, stands for."""
    graph = connect()

    def identity(stored: Collection) -> Identity:
        members = reading.members(graph, stored, [profile_or_cluster])
        ref = next(iter(members), None) or find_profiles(graph, stored, [profile_or_cluster])[0].ref
        return _identities(graph, stored, [ref])[0]

    return catalog.reading(graph, collection, identity)


def _identities(graph: Graph, stored: Collection, refs: Sequence[str]) -> list[Identity]:
    found = reading.profiles(graph, stored, refs)
    members: dict[str, list[StoredProfile]] = {}
    for member in reading.members(graph, stored, (each.cluster for each in found.values())).values():
        members.setdefault(member.cluster, []).append(member)
    identities = {
        cluster: Identity(cluster, identity_name(each.name for each in own), tuple(own))
        for cluster, own in members.items()
    }
    if missing := [ref for ref in refs if ref not in found or found[ref].cluster not in identities]:
        raise NotFound(f"{missing[0]} was changed or deleted just now. Ask again.")
    return [identities[found[ref].cluster] for ref in refs]


def _checked_limit(limit: int) -> int:
    if not 1 <= limit <= MAX_RESULTS:
        raise LimitError(f"The limit must be from 1 to {MAX_RESULTS:,}.")
    return limit


def search_profiles(query: str, *, collection: str | None = None, limit: int = 10) -> list[SearchHit]:
    """By keywords (`Dick Brown`), or by attribute and period (`name John, lives_at 1 Brown until 2000`)."""
    graph = connect()
    return catalog.reading(graph, collection, lambda stored: search(graph, stored, query, _checked_limit(limit)))


def explain_pair(left: str, right: str, *, collection: str | None = None) -> PairExplanation:
    """What each field says for and against the two being one thing, whether or not they were matched."""
    graph = connect()
    return catalog.reading(
        graph, collection, lambda stored: explain_pairs(graph, stored, [_two_profiles(graph, stored, left, right)])[0]
    )


def _two_profiles(graph: Graph, stored: Collection, left: str, right: str) -> tuple[StoredProfile, StoredProfile]:
    one, other = find_profiles(graph, stored, [left, right])
    if one.ref == other.ref:
        raise UsageError(f"Both are the profile {one.ref}. Name two different ones.")
    return one, other


def review_queue(*, collection: str | None = None, limit: int = 20) -> list[PairExplanation]:
    """The undecided pairs whose answers would tell most, the most telling first."""
    graph = connect()

    def queue(stored: Collection) -> list[PairExplanation]:
        pairs = doubtful_pairs(graph, stored, _checked_limit(limit))[0]
        found = reading.profiles(graph, stored, (ref for pair in pairs for ref in pair))
        return explain_pairs(graph, stored, [(found[a], found[b]) for a, b in pairs if a in found and b in found])

    return catalog.reading(graph, collection, queue)


def decide_pair(left: str, right: str, same: bool, *, collection: str | None = None, by: str | None = None) -> Decision:
    """Record that two profiles are, or are not, one thing. It takes effect at once and outlives every rerun."""

    def decided(graph: Graph, stored: Collection) -> Change:
        one, other = _two_profiles(graph, stored, left, right)
        if not catalog.model_of(graph, stored, one.ref).covers(other.profile.source):
            raise UsageError(
                f"{one.profile.source} and {other.profile.source} were taken for different sorts of thing, which never "
                "match. To compare them, return the nodes of both from one --query."
            )
        history = decisions.history(graph, stored.name)
        number = max((each.number for each in decisions.everything(graph, stored.name)), default=0) + 1
        decision = Decision(number, *ordered(one.ref, other.ref), same, *decisions.signature(by))
        refuse_contradiction(decisions.standing([*history, decision]), decision)
        return Change(decide=[decision])

    return _change(collection, decided)[1].decide[0]


def undo_decision(number: int | None = None, *, collection: str | None = None) -> Decision:
    """Take back the decision with this number, by default the last, and give it."""
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        found = [each for each in decisions.everything(graph, name) if number in (None, each.number)]
        if not found:
            raise NotFound(f"{name} has no decision {'to undo' if number is None else number}.")
        if waiting := [each for each in decisions.stored(graph, name)[1] if each.decision == found[-1]]:
            graph.transaction(lambda tx: decisions.change(tx, name, waiting, []))
        else:
            changes.apply(graph, name, Change(forget=found[-1:]))
    return found[-1]


def waiting_decisions(*, collection: str | None = None) -> list[Decision]:
    """Those that are set aside until their records are back."""
    graph = connect()
    return [each.decision for each in decisions.stored(graph, catalog.choose(graph, collection).name)[1]]


def source_files(*, collection: str | None = None) -> list[Path]:
    return [Path(origin.path) for origin in catalog.choose(connect(), collection).settings.origins.values()]


def list_decisions(*, collection: str | None = None) -> list[Decision]:
    graph = connect()
    return decisions.history(graph, catalog.choose(graph, collection).name)


def learn_rules(*, collection: str | None = None, forget: bool = False) -> Resolution:
    """Resolve again with weights and rules learnt from the decisions. Later runs learn too, until `forget`."""
    graph = connect()
    name = catalog.choose(graph, collection).name
    with catalog.locked(graph, name):
        stored = catalog.choose(graph, name)
        if not forget and not decisions.history(graph, name):
            raise UsageError(f"{name} has no decisions to learn from. `sameas profiles review` asks for some.")
        return runs.run(graph, name, runs.contents_of(graph, stored), replace(stored.settings, learn=not forget))


def list_profiles(*, collection: str | None = None) -> list[StoredProfile]:
    graph = connect()
    return catalog.reading(graph, collection, lambda stored: list(reading.all_profiles(graph, stored)))


def stored_resolution(*, collection: str | None = None) -> Resolution:
    """The clusters as they are now, with no word of the run that found them."""
    graph = connect()
    return catalog.reading(graph, collection, lambda stored: resolution_of(graph, stored))


def merge_profiles(*, collection: str | None = None) -> list[MergedRecord]:
    """One record for each identity. Nothing stored is changed."""
    graph = connect()
    return catalog.reading(
        graph, collection, lambda stored: merged_records(list(reading.all_profiles(graph, stored)), stored.columns)
    )


def extract_profiles(
    *files: Path | str,
    text: str | None = None,
    collection: str | None = None,
    llm: str | None = None,
    max_calls: int | None = None,
    encoding: str | None = None,
    save: bool = True,
) -> Resolution:
    """Profiles of the people, places and organisations in documents, resolved with the rest of the collection.

    Each document is a source, so extracting it again replaces its profiles. Only theirs are returned.
    """
    from sameas.profiles.extraction import extract_from, sources_of

    texts, origins = sources_of([Path(file) for file in files], text, encoding)
    graph = connect()
    name = _name_to_fill(graph, collection)
    profiles = extract_from(graph, texts, owner_of(name), llm, max_calls, save)
    with catalog.locked(graph, name):
        stored = catalog.find(graph, name)
        old, settings = runs.contents_of(graph, stored), stored.settings if stored else Settings()
        loaded = placed(Loaded(profiles, list(texts), set(), origins), old, settings.origins)
        settings = replace(settings, origins=_origins(settings, loaded))
        resolution = runs.run(graph, name, with_sources(old, loaded), settings, save)
    return replace(resolution, profiles=resolution.profiles[: len(profiles)])


def list_collections() -> list[CollectionInfo]:
    graph = connect()
    stored = catalog.collections(graph)
    decided = decisions.counts(graph, (each.name for each in stored))
    return [_info(each, decided.get(each.name, 0)) for each in stored]


def describe_collection(collection: str | None = None) -> CollectionInfo:
    graph = connect()
    stored = catalog.choose(graph, collection)
    return _info(stored, decisions.counts(graph, [stored.name]).get(stored.name, 0))


def _info(stored: Collection, decided: int) -> CollectionInfo:
    return CollectionInfo(
        stored.name,
        stored.profiles,
        stored.identities,
        decided,
        stored.settings.unique,
        stored.columns,
        stored.settings.min_score,
    )


def remove_collection(collection: str) -> None:
    """Remove its profiles, values, identities, decisions, SAME_AS edges and cached LLM answers."""
    graph = connect()
    with catalog.locked(graph, collection):
        same_as.remove(graph, collection)
        graph.transaction(lambda tx: links.forget_decisions(tx, [link_decisions.scope_of(collection)]))
        answers = forget_answers(graph, owner_of(collection))
        if not catalog.remove(graph, collection) and not answers:
            catalog.choose(graph, collection)  # Says which there are.
