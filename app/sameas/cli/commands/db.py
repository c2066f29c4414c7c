"""sameas db"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import group
from sameas.errors import UsageError
from sameas.util.progress import note


def register(app: typer.Typer) -> None:
    commands = group(app, "db", "Start, stop, browse and back up the Neo4j server.")
    for command in (start, stop, status, browser, backup, restore):
        commands.command()(command)


def start() -> None:
    """Start the local server. Any command that needs it does so too."""
    from sameas.graph import connect

    connect()
    status()


def stop() -> None:
    """Stop the local server. Its data stays."""
    from sameas.graph.address import configured_address
    from sameas.localdb import server
    from sameas.localdb.home import current_home

    note("Stopped the local Neo4j." if server.stop(current_home()) else "The local Neo4j is not running.")
    if configured := configured_address():
        note(f"The server that NEO4J_URI names, {configured.uri}, was left alone.")


def status() -> None:
    """Say whether the server runs, and where. Exits with 1 if it does not."""
    from sameas.graph import connect
    from sameas.graph.address import configured_address
    from sameas.graph.gds import gds_in_words
    from sameas.localdb import server
    from sameas.localdb.home import current_home

    home = current_home()
    local = None if configured_address() else server.running(home)
    if not configured_address() and not (local and local.ready):
        print("Neo4j is starting." if local else f"Neo4j is not running. `sameas db start` starts it in {home.path}.")
        raise typer.Exit(1)
    graph = connect()
    neo4j = graph.read("graph/neo4j_version")[0]
    print(f"Neo4j {neo4j['version']} with {gds_in_words(graph)} is running at {graph.address.uri}")
    if local:
        print(f"Browser   {local.browser}")
        print(f"User      {server.USERNAME}, with the password in {home.password_file}")
        print(f"Process   {local.pid}, logging to {home.console_log}")


def browser() -> None:
    """Open Neo4j Browser, and say how to log in."""
    import webbrowser

    from sameas.cli.show.database import show_login
    from sameas.util.resources import CYPHER

    address = show_login()
    print(f"Queries to try are in {CYPHER / 'browser'}. Drop its style.grass on the page for colours and captions.")
    if address and sys.stdout.isatty():
        webbrowser.open(address)


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Such as sameas.dump.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the file if there is one.")] = False,
) -> None:
    """Write the local database to a file. The server pauses meanwhile."""
    from sameas.upkeep.backup import back_up

    if file.is_dir() or (file.exists() and not force):
        raise UsageError(f"{file} exists already. Give another name, or replace a file with --force.")
    back_up(file)
    note(f"Wrote {file} ({file.stat().st_size / 2**20:,.1f} MB). `sameas db restore {file}` brings it back.")


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="What `sameas db backup` wrote.")],
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
) -> None:
    """Replace the local database with a backup."""
    from sameas.upkeep import backup

    if not yes and sys.stdin.isatty():
        typer.confirm(f"Replace all that the local database holds with {file}?", abort=True, err=True)
    note(f"Restored {file}. The database as it was is in {backup.restore(file)}, until the next restore.")
