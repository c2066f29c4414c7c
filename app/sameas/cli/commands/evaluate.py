"""sameas evaluate"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import Json
from sameas.cli.output import as_json, console, table


class Job(StrEnum):
    text = "text"
    topics = "topics"
    tables = "tables"
    records = "records"
    papers = "papers"


def register(app: typer.Typer) -> None:
    app.command()(evaluate)


def evaluate(
    job: Annotated[Job, typer.Argument(help="Which job's output this is.")],
    gold: Annotated[Path, typer.Argument(metavar="GOLD", help="The right answers, in the same form as the output.")],
    output: Annotated[Path, typer.Argument(metavar="OUTPUT", help="JSON Lines, a semtab folder or clusters.csv.")],
    json: Json = False,
) -> None:
    """Score a job's output against your own gold files."""
    from sameas.evaluation.scores import JOBS

    figures = {name: round(value, 4) for name, value in JOBS[job.value](gold, output).items()}
    if json:
        print(as_json(figures))
    else:
        console().print(table(["Measure", "Score"], [(name, f"{value:.4f}") for name, value in figures.items()]))
