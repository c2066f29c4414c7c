"""Neo4j's driver imports pandas and pyarrow if they are installed, which takes a third of a short command's time."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

_unwanted: list[str] = []


def spare_data_frames() -> None:
    """For commands alone: a Python program may use the driver with data frames itself."""
    _unwanted.extend(("pandas", "pyarrow"))


@contextmanager
def lean_imports() -> Iterator[None]:
    hidden = {name for name in _unwanted if name not in sys.modules}
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]
