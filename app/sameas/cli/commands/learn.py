"""sameas learn"""

from pathlib import Path
from typing import Annotated

import typer

from sameas.cli.options import Json, Kb
from sameas.cli.output import as_json, console, table

Gold = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[GOLD]...", help="Linked documents as .jsonl, or folders with tables/ and gold/cea.csv."),
]


def register(app: typer.Typer) -> None:
    app.command()(learn)


def learn(
    gold: Gold = None,
    kb: Kb = None,
    forget: Annotated[bool, typer.Option("--forget", help="Go back to the shipped weights.")] = False,
    json: Json = False,
) -> None:
    """Fit a knowledge base's weights for text and tables to your corrections."""
    from sameas.learning.api import FEWEST_ANSWERS, learn

    learned = learn(kb, gold or (), forget=forget)
    if json:
        print(as_json(learned))
    elif forget:
        print(f"{learned.kb} has the shipped weights again. Its corrections are kept.")
    elif not learned.models:
        print(
            f"Nothing to fit for {learned.kb}: that takes {FEWEST_ANSWERS} answers from `sameas text correct`, "
            "`sameas table correct` or a gold file. A corrected name is known without it."
        )
    else:
        rows = [
            (m.job, f"{m.answers:,}", f"{m.before:.1%}", f"{m.after:.1%}", "new" if m.adopted else "kept as they were")
            for m in learned.models
        ]
        header = ["Job", "Answers", "Right before", "After, cross-validated", "Weights"]
        console().print(table(header, rows, header[1:4]))
