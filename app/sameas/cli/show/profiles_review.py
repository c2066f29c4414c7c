"""Reviewing pairs of profiles at the terminal."""

import sys

from sameas.cli.output import counted
from sameas.cli.show.profiles import decided, explanation
from sameas.errors import UsageError
from sameas.profiles import api
from sameas.profiles.results import Decision, PairExplanation
from sameas.util.progress import note, warn

_PROMPT = "[s]ame, [d]ifferent, s[k]ip, [u]ndo or [q]uit? "
_ANSWERS = {
    **dict.fromkeys(("s", "same", "y", "yes"), "same"),
    **dict.fromkeys(("d", "different", "n", "no"), "different"),
    **dict.fromkeys(("k", "skip", ""), "skip"),
    **dict.fromkeys(("u", "undo"), "undo"),
    **dict.fromkeys(("q", "quit"), "quit"),
}


def ask_about_pairs(collection: str, limit: int) -> None:
    """Each answer is stored at once, so leaving at any point loses nothing."""
    waiting = api.review_queue(collection=collection, limit=limit)[::-1]
    if not waiting:
        note("No pair is in doubt.")
    made: list[tuple[PairExplanation, Decision]] = []
    total = len(waiting)
    while waiting:
        queued = waiting[-1]
        pair = api.explain_pair(queued.left.ref, queued.right.ref, collection=collection)
        print(f"\nPair {total - len(waiting) + 1} of {total}")
        explanation(pair)
        answer = _answer()
        if answer == "quit":
            break
        if answer == "undo" and made:
            earlier, decision = made.pop()
            note(f"Took back: {decided(api.undo_decision(decision.number, collection=collection))}.")
            waiting.append(earlier)
        elif answer == "undo":
            note("Nothing to undo here. `sameas profiles undo` takes back earlier decisions.")
        else:
            waiting.pop()
            if answer != "skip" and (kept := _decide(pair, answer == "same", collection)):
                made.append((pair, kept))
    if made:
        note(f"Kept {counted(len(made), 'decision')}. `sameas profiles learn` applies what they teach to other pairs.")


def _decide(pair: PairExplanation, same: bool, collection: str) -> Decision | None:
    try:
        return api.decide_pair(pair.left.ref, pair.right.ref, same, collection=collection)
    except UsageError as contradiction:
        warn(str(contradiction))
        return None


def _answer() -> str:
    while True:
        print(_PROMPT, end="", flush=True)
        line = sys.stdin.readline()
        if not line:
            print()
            return "quit"
        if answer := _ANSWERS.get(line.strip().lower()):
            return answer
