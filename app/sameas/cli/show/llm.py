"""What an LLM cost, or would cost."""

from sameas.cli.output import counted
from sameas.models.llm import Usage


def describe_usage(usage: Usage) -> str:
    tokens = usage.prompt_tokens + usage.completion_tokens
    said = f"{counted(usage.calls, 'call')}, {tokens:,} tokens, {counted(usage.cached, 'cached answer')}"
    return said + (f", {counted(usage.unanswered, 'question')} left unanswered" if usage.unanswered else "")


def describe_estimate(usage: Usage) -> str:
    return (
        f"About {counted(usage.calls, 'call')}, with {usage.prompt_tokens:,} tokens in and "
        f"{usage.completion_tokens:,} out; {counted(usage.cached, 'answer')} cached already. Nothing was sent."
    )
