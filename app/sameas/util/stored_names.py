"""From the name that a person gives to the key of something stored."""

from collections.abc import Sequence

from sameas.errors import NotFound, UsageError


def one_key(keys: Sequence[str], name: str, noun: str, command: str) -> str:
    """Of the keys that the name may mean, the name itself, or else the only one."""
    if name in keys or len(keys) == 1:
        return name if name in keys else keys[0]
    if not keys:
        raise NotFound(f"No {noun} {name!r} is stored. `sameas {command} list` shows those that are.")
    raise UsageError(f"Several {noun}s are called {name!r}. Name one by its key: {', '.join(sorted(keys)[:10])}")
