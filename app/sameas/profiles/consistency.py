"""People's decisions must not contradict each other."""

from collections import defaultdict

from sameas.errors import UsageError
from sameas.profiles.pipeline import Decided
from sameas.profiles.results import Decision


def refuse_contradiction(decided: Decided, newest: Decision) -> None:
    """`decided` has the newest decision already. No chain of confirmed pairs may join a rejected one."""
    partners = defaultdict(list)
    for (one, other), same in decided.items():
        if same:
            partners[one].append(other)
            partners[other].append(one)
    reached, frontier = {newest.left}, [newest.left]
    while frontier:
        found = set(partners[frontier.pop()]) - reached
        reached |= found
        frontier += found
    for (one, other), same in decided.items():
        if not same and one in reached and other in reached:
            raise UsageError(
                f"That contradicts earlier decisions: {one} and {other} would be different, yet joined by confirmed "
                "pairs. `sameas profiles decisions` lists them, and `sameas profiles undo NUMBER` takes one back."
            )
