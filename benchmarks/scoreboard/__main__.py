"""Score sameas on every set, with no options, beside a simple peer."""

import argparse
from pathlib import Path

from measuring import print_table

from scoreboard import board
from scoreboard.server import own_server

parser = argparse.ArgumentParser("scoreboard", description=__doc__)
parser.add_argument("data", type=Path, help="the folder with text/, tables/, records/ and papers/")
parser.add_argument("--job", nargs="+", default=(), choices=board.JOBS)
parser.add_argument("--set", nargs="+", default=(), metavar="NAME")
parser.add_argument(
    "--shape", nargs="+", default=(), choices=board.SHAPES, metavar="SHAPE", help="`whole` for no reshapes"
)
asked = parser.parse_args()
known = {folder.name for job in board.JOBS.values() for folder in job.sets(asked.data)}
if unknown := set(asked.set) - known or not known:
    parser.error(
        f"{asked.data} has no set {', '.join(unknown) if known else 'under text/, tables/, records/ or papers/'}"
    )
with own_server():
    print_table("Scoreboard", board.COLUMNS, board.rows(asked.data, asked.job, asked.set, asked.shape))
