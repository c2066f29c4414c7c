"""sameas db"""

import typer

from sameas.cli.options import group


def register(app: typer.Typer) -> None:
    commands = group(app, "db", "Start, stop and look at the Neo4j server.")
    for command in (start, stop, status):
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
    from sameas.progress import note

    note("Stopped the local Neo4j." if server.stop(current_home()) else "The local Neo4j is not running.")
    if configured := configured_address():
        note(f"The server that NEO4J_URI names, {configured.uri}, was left alone.")


def status() -> None:
    """Say whether the server runs, and where. Exits with 1 if it does not."""
    from sameas.graph import connect
    from sameas.graph.address import configured_address
    from sameas.graph.gds import gds_version
    from sameas.localdb import server
    from sameas.localdb.home import current_home

    home = current_home()
    local = None if configured_address() else server.running(home)
    if not configured_address() and not (local and local.ready):
        print("Neo4j is starting." if local else f"Neo4j is not running. `sameas db start` starts it in {home.path}.")
        raise typer.Exit(1)
    graph = connect()
    neo4j = graph.read("graph/neo4j_version")[0]
    print(f"Neo4j {neo4j['version']} with GDS {gds_version(graph)} is running at {graph.address.uri}")
    if local:
        print(f"Browser   {local.browser}")
        print(f"User      {server.USERNAME}, with the password in {home.password_file}")
        print(f"Process   {local.pid}, logging to {home.console_log}")
