"""sameas doctor"""

from typing import Annotated

import typer

from sameas.cli.options import Json
from sameas.cli.output import as_json, console, table


def register(app: typer.Typer) -> None:
    app.command()(doctor)


def doctor(
    llm: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Ask this model a few easy questions, to see if it will do.")
    ] = None,
    json: Json = False,
) -> None:
    """Check the server, GDS, the schema, memory and the LLM. Exits with 1 on a problem."""
    from sameas.upkeep.doctor import PROBLEM, examine

    findings = list(examine(llm))
    if json:
        print(as_json(findings, 2))
    else:
        console().print(table(["Check", "Status", "Finding"], [(f.check, f.status, f.message) for f in findings]))
    if any(finding.status == PROBLEM for finding in findings):
        raise typer.Exit(1)
