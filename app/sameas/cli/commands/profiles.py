"""sameas profiles"""

import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, nullcontext
from enum import StrEnum
from pathlib import Path
from typing import IO, TYPE_CHECKING, Annotated

import typer

from sameas.cli.options import Encoding, Json, Kb, Labels, NoSave, Out, Scheduler, Workers, group, table_path
from sameas.cli.output import as_json, counted, destination, one_line, refuse_inputs
from sameas.cli.reviewing import DryRun, Llm, MaxCalls, reviewed
from sameas.cli.sheets import is_report, sheet_form
from sameas.errors import UsageError
from sameas.util.progress import note, recorded, warn

if TYPE_CHECKING:
    from sameas.profiles.results import Resolution


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSONL = "jsonl"


class Information(StrEnum):
    FREQUENCY = "frequency"
    SIGMOID = "sigmoid"


Collection = Annotated[
    str | None, typer.Option("--collection", "-c", metavar="NAME", help="May be left out if there is only one.")
]
Formatted = Annotated[
    Format | None, typer.Option("--format", help="By default a table, or with --out what the file's name suggests.")
]
Ref = Annotated[str, typer.Argument(metavar="PROFILE", help="SOURCE:ID, or an id that only one source has.")]
Left = Annotated[str, typer.Argument(metavar="A", help="A profile: SOURCE:ID, or an id that only one source has.")]
Right = Annotated[str, typer.Argument(metavar="B", help="Another profile.")]
Limit = Annotated[int, typer.Option(min=1, max=1000, metavar="N", help="At most this many.")]
Surviving = Annotated[bool, typer.Option("--survivors", help="One record for each cluster, one value for each field.")]
Keep = Annotated[
    list[str] | None,
    typer.Option(
        metavar="[FIELD=]RULE",
        help="Which value survives: newest:COLUMN, oldest:COLUMN, source:NAME, commonest, fullest. May be repeated.",
    ),
]
Relations = Annotated[
    list[str] | None, typer.Option("--relation", metavar="NAME=PROFILE", help="A relation. May be repeated.")
]


def register(app: typer.Typer) -> None:
    commands = group(app, "profiles", "Find the records that describe the same thing, and correct the result.")
    for command in (resolve, extract, add, update, delete, show, search, explain, review, confirm, reject, undo):
        commands.command()(command)
    for other in (decisions, learn, link, correct, export, columns, unwrite):
        commands.command()(other)
    commands.command("list")(list_collections)
    commands.command()(remove)


def resolve(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="FILE...", parser=table_path, help="Tables, JSON Lines or ADDRESS#TABLE. With none, run again."
        ),
    ] = None,
    collection: Annotated[
        str | None, typer.Option("--collection", "-c", metavar="NAME", help="By default named after the files.")
    ] = None,
    unique: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SOURCE",
            help="This source has no duplicates. May be repeated. Or: none, auto.",
        ),
    ] = None,
    out: Out = None,
    format: Formatted = None,
    id: Annotated[
        str | None,
        typer.Option("--id", metavar="COLUMN", help="The column of ids, or the nodes' key; none for no ids."),
    ] = None,
    config: Annotated[Path | None, typer.Option(metavar="FILE", help="Take the columns from this file.")] = None,
    save_config: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the columns here, to edit.")] = None,
    require_confirmation: Annotated[
        bool | None, typer.Option("--require-confirmation/--automatic", help="Link only what a person confirmed.")
    ] = None,
    information: Annotated[Information | None, typer.Option(help="How a value's rarity is weighed.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Drop the collection's other sources.")] = False,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    separator: Annotated[str | None, typer.Option(metavar="CHAR", help="What stands between cells.")] = None,
    header: Annotated[bool | None, typer.Option("--header/--no-header", help="Whether the tables have one.")] = None,
    encoding: Encoding = None,
    no_save: NoSave = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    survivors: Surviving = False,
    keep: Keep = None,
    label: Labels = None,
    query: Annotated[
        str | None, typer.Option(metavar="CYPHER", help="Resolve the nodes, or rows, that this query reads.")
    ] = None,
    write: Annotated[bool, typer.Option("--write", help="Add SAME_AS edges between your duplicate nodes.")] = False,
    min_score: Annotated[
        float | None, typer.Option(metavar="0..1", help="The least chance of a match; at first 0.5.")
    ] = None,
    llm: Llm = None,
    max_calls: MaxCalls = None,
    dry_run: DryRun = False,
) -> None:
    """Load records, or your graph's nodes, and group those that describe the same thing."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import resolve_profiles
    from sameas.profiles.columns.config import config_text
    from sameas.profiles.output.early import received_early
    from sameas.profiles.output.survivors import parsed_rule

    inputs = files or []
    for rule in keep or ():
        parsed_rule(rule)  # Before the work, and not after it.
    if save_config:
        refuse_inputs(save_config, inputs, "--save-config")
    with recorded() as said, reviewed(llm, max_calls, dry_run, no_save), ExitStack() as unwritten:
        output = unwritten.enter_context(destination(out, [*inputs, *filter(None, [config])]))
        chosen, results = _format(format, out, may_report=not (survivors or keep)), []

        def put_out(resolution: "Resolution") -> None:
            results.append(resolution)
            shown.columns(resolution.columns, sys.stderr)
            _write(resolution, survivors, keep, chosen, output, said)
            unwritten.close()

        # A report lists all that was said, and a table is for the terminal, so those two come last.
        with nullcontext() if chosen in ("html", "table") else received_early(put_out):
            resolution = resolve_profiles(
                *inputs,
                collection=collection,
                unique=[] if unique == ["none"] else unique or None,
                config=config,
                information=information and information.value,
                require_confirmation=require_confirmation,
                only_these=replace,
                save=not no_save,
                id_column=id,
                sheet=sheet,
                encoding=encoding,
                separator=separator,
                header=header,
                workers=workers,
                scheduler=scheduler,
                labels=label or (),
                query=query,
                write=write,
                min_score=min_score,
            )
        if not results:
            put_out(resolution)
    if save_config:
        with destination(save_config, inputs) as output:
            output.write(config_text(resolution.columns))
    _summarise(resolution, stored=not no_save)


def _format(format: Format | None, out: Path | None, may_report: bool = False) -> str:
    if format or out is None:
        return (format or Format.TABLE).value
    if is_report(out):
        if not may_report:
            raise UsageError("A report is of all clusters. Give --out a name that ends in .csv or .xlsx.")
        return "html"
    return sheet_form(out) or ("jsonl" if out.suffix.lower() in (".jsonl", ".ndjson", ".json") else "csv")


def _write(
    resolution: "Resolution",
    survivors: bool,
    keep: list[str] | None,
    format: str,
    output: IO[str],
    said: Sequence[str] = (),
) -> None:
    from sameas.cli.show import profiles as shown

    if format == "html":
        from sameas.reports.profiles import resolution_report

        output.write(resolution_report(resolution, said))
    elif survivors or keep:
        shown.survivors(resolution.survivors(keep or ()), format, output)
    else:
        shown.clusters(resolution, format, output)


def _summarise(resolution: "Resolution", stored: bool) -> None:
    sizes = Counter(each.cluster for each in resolution.profiles).values()
    note(
        f"{counted(len(resolution.profiles), 'profile')} in {counted(len(sizes), 'cluster')}, "
        f"{sum(size > 1 for size in sizes):,} of them with several; "
        f"{counted(resolution.compared_pairs, 'pair')} compared."
    )
    if resolution.inferred_unique:
        sources = " and ".join(resolution.inferred_unique)
        note(f"Taken to have few duplicates of their own, or none: {sources}. --unique SOURCE or none overrules that.")
    expected = {"precision": resolution.expected_precision, "recall": resolution.expected_recall}
    if figures := [f"{name} {share:.0%}" for name, share in expected.items() if share is not None]:
        note(f"Expected {' and '.join(figures)}, by the model's own probabilities.")
    for doubt in resolution.doubts:
        warn(doubt)
    if stored:
        note(
            f"Stored as the collection {resolution.collection}. `sameas profiles review` asks about the doubtful pairs."
        )


def extract(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE...", help="Documents, or folders of them.")
    ] = None,
    text: Annotated[str | None, typer.Option("--text", metavar="TEXT", help="Extract from this text.")] = None,
    collection: Collection = None,
    llm: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Send the text to this model at OPENAI_BASE_URL.")
    ] = None,
    max_calls: Annotated[int | None, typer.Option(min=0, metavar="N", help="Stop after N calls to the LLM.")] = None,
    out: Out = None,
    format: Formatted = None,
    encoding: Encoding = None,
    no_save: NoSave = False,
) -> None:
    """Make profiles of the people, places and organisations in English text."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import extract_profiles
    from sameas_loaders.documents import document_files

    with destination(out, [file for path in files or [] for file in document_files(path)]) as output:
        chosen = _format(format, out)
        resolution = extract_profiles(
            *files or [],
            text=text,
            collection=collection,
            llm=llm,
            max_calls=max_calls,
            encoding=encoding,
            save=not no_save,
        )
        if chosen == Format.TABLE:
            shown.profiles(resolution.profiles, output)
        else:
            shown.clusters(resolution, chosen, output)
    stored = "" if no_save else f" into the collection {resolution.collection}"
    note(f"Extracted {counted(len(resolution.profiles), 'profile')}{stored}.")


def add(
    values: Annotated[
        list[str], typer.Argument(metavar="NAME=VALUE...", help="Values; or JSON objects; or files of profiles.")
    ],
    collection: Collection = None,
    relation: Relations = None,
    source: Annotated[str | None, typer.Option(metavar="NAME", help="By default `manual`, or the file's name.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace profiles that have the same id.")] = False,
    json: Json = False,
) -> None:
    """Add profiles, and say which known things they are."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import add_profiles
    from sameas.profiles.arguments import profiles_from

    profiles = profiles_from(values, relation or [], source)
    identities = add_profiles(profiles, collection=collection, overwrite=overwrite)
    for profile, identity in zip(profiles, identities, strict=True):
        print(as_json(shown.membership(profile.ref, identity)) if json else shown.placed(profile.ref, identity))


def update(
    profile: Ref,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME=VALUE...", help="New values (NAME= removes); or a JSON object that replaces all."),
    ] = None,
    collection: Collection = None,
    relation: Relations = None,
    json: Json = False,
) -> None:
    """Change a profile, and resolve it again."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import get_profile, update_profile
    from sameas.profiles.arguments import is_json_object, record_from

    if not values and not relation:
        raise UsageError("Say what is to change, such as phone=5550123.")
    ref = get_profile(profile, collection=collection).ref
    record = record_from(values or [], relation or [])
    identity = update_profile(
        ref, record, collection=collection, keep_others=not any(map(is_json_object, values or []))
    )
    print(as_json(shown.membership(ref, identity)) if json else shown.placed(ref, identity))


def delete(
    profiles: Annotated[list[str], typer.Argument(metavar="PROFILE...", help="Each as SOURCE:ID or ID.")],
    collection: Collection = None,
) -> None:
    """Delete profiles, with their edges and the decisions about them."""
    from sameas.profiles.api import delete_profiles

    note(f"Deleted {one_line(', '.join(delete_profiles(profiles, collection=collection)))}.")


def show(
    profile: Annotated[str, typer.Argument(metavar="PROFILE|CLUSTER", help="SOURCE:ID, an id, or a cluster's id.")],
    collection: Collection = None,
    json: Json = False,
) -> None:
    """Show a profile with the others of its cluster."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import get_identity

    members = get_identity(profile, collection=collection).members
    if json:
        shown.json_lines(members, sys.stdout)
    else:
        shown.profiles(members, sys.stdout)


def search(
    query: Annotated[
        list[str],
        typer.Argument(metavar="QUERY...", help='Keywords, or "name John, lives_at 1 Brown until 2000".'),
    ],
    collection: Collection = None,
    limit: Limit = 10,
    json: Json = False,
) -> None:
    """Find profiles, also by nicknames, abbreviations and sound."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import search_profiles

    hits = search_profiles(" ".join(query), collection=collection, limit=limit)
    shown.hits(hits, json)
    if not hits:
        note("No profile has all of that.")


def explain(left: Left, right: Right, collection: Collection = None, json: Json = False) -> None:
    """Say why two profiles are, or are not, the same thing."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import explain_pair

    shown.explanation(explain_pair(left, right, collection=collection), json)


def review(
    collection: Collection = None,
    limit: Limit = 50,
    list_only: Annotated[bool, typer.Option("--list", help="Only list the pairs.")] = False,
    json: Json = False,
) -> None:
    """Decide doubtful pairs, the most informative first."""
    from sameas.cli.show import profiles as shown
    from sameas.cli.show.profiles_review import ask_about_pairs
    from sameas.profiles.api import describe_collection, review_queue

    if list_only or json:
        shown.queue(review_queue(collection=collection, limit=limit), json)
    else:
        ask_about_pairs(describe_collection(collection).name, limit)


def confirm(left: Left, right: Right, collection: Collection = None) -> None:
    """Say that two profiles are the same thing. No rerun or reload overrules it."""
    _decide(left, right, True, collection)


def reject(left: Left, right: Right, collection: Collection = None) -> None:
    """Say that two profiles are different things. They will never share a cluster."""
    _decide(left, right, False, collection)


def _decide(left: str, right: str, same: bool, collection: str | None) -> None:
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import decide_pair

    note(f"Decided: {shown.decided(decide_pair(left, right, same, collection=collection))}.")


def undo(
    number: Annotated[int | None, typer.Argument(min=1, max=10**12, help="By default the last.")] = None,
    collection: Collection = None,
) -> None:
    """Take back a decision."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import undo_decision

    note(f"Took back: {shown.decided(undo_decision(number, collection=collection))}.")


def decisions(collection: Collection = None, json: Json = False) -> None:
    """List what people have decided."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import list_decisions, waiting_decisions

    shown.decisions(list_decisions(collection=collection), waiting_decisions(collection=collection), json)


def learn(
    collection: Collection = None,
    forget: Annotated[bool, typer.Option("--forget", help="Stop using what was learnt.")] = False,
) -> None:
    """Learn weights, a threshold and rules from the decisions, and resolve again with them."""
    from sameas.profiles.api import learn_rules

    resolution = learn_rules(collection=collection, forget=forget)
    for rule in resolution.rules:
        print(f"Two profiles match if {one_line(rule)}.")
    if not resolution.rules and not forget:
        note("No rule is borne out yet: one needs three confirmed pairs and no rejected one.")
    print(f"The threshold is {resolution.threshold:.1f}.")
    _summarise(resolution, stored=False)


def link(
    kb: Kb = None,
    collection: Collection = None,
    min_score: Annotated[float, typer.Option(min=0, max=1, metavar="0..1", help="Leave those below unlinked.")] = 0.5,
    no_save: NoSave = False,
    json: Json = False,
) -> None:
    """Tie the resolved identities to a knowledge base's entities."""
    from sameas.cli.show.identity_links import show_links
    from sameas.profiles.linking import link_profiles

    found = link_profiles(kb, collection=collection, min_score=min_score, save=not no_save)
    print(as_json(found, 2)) if json else show_links(found)


def correct(
    profile: Annotated[str, typer.Argument(metavar="PROFILE|CLUSTER", help="SOURCE:ID, an id, or a cluster's id.")],
    entity: Annotated[str | None, typer.Argument(metavar="[IRI]", help="What the identity is.")] = None,
    none: Annotated[bool, typer.Option("--none", help="It is nothing in the knowledge base.")] = False,
    forget: Annotated[bool, typer.Option("--forget", help="Take an earlier correction back.")] = False,
    kb: Kb = None,
    collection: Collection = None,
) -> None:
    """Set or remove an identity's link to a knowledge base. No rerun or reload overwrites it."""
    from sameas.profiles.linking import correct_identity, forget_identity_correction

    if bool(entity) + none + forget != 1:
        raise UsageError("Give one of: an IRI, --none, --forget.")
    if forget:
        forget_identity_correction(profile, kb, collection=collection)
        note("Forgot the correction. The identity is linked again by the next `sameas profiles link`.")
    else:
        correct_identity(profile, entity, kb, collection=collection)
        note(f"{one_line(profile)} is now {one_line(entity or 'nothing in the knowledge base')}.")


def export(
    collection: Collection = None,
    merged: Annotated[bool, typer.Option("--merged", help="One record for each cluster, with sources.")] = False,
    out: Out = None,
    format: Annotated[
        Format | None, typer.Option(help="By default CSV, or what the name after --out suggests.")
    ] = None,
    survivors: Surviving = False,
    keep: Keep = None,
) -> None:
    """Write the clusters, merged records, or the record that survives of each cluster."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles.api import merge_profiles, source_files, stored_resolution

    if merged and (survivors or keep):
        raise UsageError("--merged keeps every value, and --survivors one. Give one of the two.")
    chosen = _format(format, out, may_report=not (merged or survivors or keep)) if format or out else "csv"
    with destination(out, source_files(collection=collection)) as output:
        if merged:
            shown.merged(merge_profiles(collection=collection), chosen, output)
        else:
            _write(stored_resolution(collection=collection), survivors, keep, chosen, output)


def columns(collection: Collection = None, out: Out = None) -> None:
    """Write what is known of the columns, in the form that `resolve --config` takes."""
    from sameas.profiles.api import describe_collection
    from sameas.profiles.columns.config import config_text

    with destination(out) as output:
        output.write(config_text(describe_collection(collection).columns))


def unwrite(collection: Collection = None) -> None:
    """Remove the SAME_AS edges that `resolve --write` added."""
    from sameas.profiles.api import remove_same_as

    note(f"Removed {counted(remove_same_as(collection=collection), 'SAME_AS edge')}.")


def list_collections(json: Json = False) -> None:
    """List the stored collections."""
    from sameas.cli.show import profiles as shown
    from sameas.profiles import api

    shown.collections(api.list_collections(), json)


def remove(names: Annotated[list[str], typer.Argument(metavar="COLLECTION...", help="Stored collections.")]) -> None:
    """Remove collections, with their profiles, decisions and SAME_AS edges."""
    from sameas.profiles.api import remove_collection

    for name in names:
        remove_collection(name)
        note(f"Removed the collection {name}.")
