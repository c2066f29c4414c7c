"""--llm, --max-calls and --dry-run, for the commands whose doubtful cases an LLM can review."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from sameas.cli.output import counted
from sameas.errors import UsageError
from sameas.util.progress import note

Llm = Annotated[
    str | None,
    typer.Option("--llm", metavar="MODEL", help="Send the most doubtful cases to this model at OPENAI_BASE_URL."),
]
MaxCalls = Annotated[
    int | None,
    typer.Option("--max-calls", min=0, metavar="N", help="With --llm: make at most N calls, of up to 10 questions."),
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="With --llm: only estimate the calls and tokens.")]


@contextmanager
def reviewed(llm: str | None, max_calls: int | None, dry_run: bool, no_save: bool) -> Iterator[None]:
    if llm is None:
        if dry_run or max_calls is not None:
            raise UsageError("--dry-run and --max-calls are about an LLM. Name one with --llm, or leave them out.")
        yield
        return
    from sameas.cli.show.llm import describe_estimate, describe_usage
    from sameas.reviewer import Estimated, reviewing

    with reviewing(llm, max_calls, dry_run, save=not no_save) as reviewer:
        try:
            yield
        except Estimated:
            print(describe_estimate(reviewer.usage))
            raise typer.Exit from None
    if reviewer.verdicts:
        note(
            f"{llm} got {reviewer.grade.right} of {reviewer.grade.asked} sure cases right, reviewed "
            f"{counted(len(reviewer.verdicts), 'doubtful case')} and changed {reviewer.changed:,}: "
            f"{describe_usage(reviewer.usage)}."
        )
    elif reviewer.usage.calls or reviewer.usage.cached:
        note(f"The result is as it would be without {llm}: {describe_usage(reviewer.usage)}.")
    else:
        note(f"Nothing was sent to {llm}: {'--max-calls is 0' if max_calls == 0 else 'no case was in doubt'}.")
