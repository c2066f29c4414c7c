"""Which thing is this? Link text, tables, records and papers in one Neo4j graph.

    import sameas
    sameas.load_kb("places.ttl", "places")
    print(sameas.link_text("The rodeo left Dallas for Paris.").mentions)

The names in `__all__` are the public API. Every module below this package is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sameas._public import *  # noqa: F403


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `sameas --help` does not wait for numpy and the driver.
    if name == "__all__" or not (name.startswith("_") or _is_module(name)):
        public = import_module("sameas._public")
        if name == "__all__" or name in public.__all__:
            return getattr(public, name)
    raise AttributeError(f"module 'sameas' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__getattr__("__all__"))


def _is_module(name: str) -> bool:
    from importlib.util import find_spec

    return find_spec(f"{__name__}.{name}") is not None
